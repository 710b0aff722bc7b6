using System.Runtime.InteropServices;

namespace Cmaes.Benchmarks.Coco;

/// <summary>One of COCO's problems, with the score of the search on it. The optimal value serves the score alone: no strategy sees it.</summary>
internal sealed class Problem : IDisposable
{
    private readonly nint suite;
    private readonly nint handle;
    private readonly nint observer;
    private readonly double optimum;
    private readonly List<long> hits = [];

    public Problem(string suiteName, int function, int dimension, int instance, nint observer)
    {
        suite = Native.OpenSuite(suiteName, $"instances: {instance}", $"dimensions: {dimension} function_indices: {function}");
        var plain = Native.OpenProblem(suite, (nuint)function, (nuint)dimension, (nuint)instance);
        (Dimension, this.observer, optimum) = (dimension, observer, Native.OptimalValue(plain));
        handle = observer == 0 ? plain : Native.Observe(plain, observer);
    }

    /// <summary>The 51 distances to the optimal value, from 1e2 to 1e-8.</summary>
    public static IReadOnlyList<double> Targets { get; } = [.. Enumerable.Range(0, 51).Select(k => Math.Pow(10, 2 - k / 5.0))];

    public int Dimension { get; }

    public int ConstraintCount => (int)Native.ConstraintCount(handle);

    /// <summary>How many variables, the first ones, are integers.</summary>
    public int IntegerCount => (int)Native.IntegerCount(handle);

    public Vec Lower => Read(Native.LowerCorner(handle));

    public Vec Upper => Read(Native.UpperCorner(handle));

    /// <summary>The start point that the suite suggests, which is feasible.</summary>
    public Vec InitialSolution
    {
        get
        {
            var x = new double[Dimension];
            Native.InitialSolution(handle, x);
            return x;
        }
    }

    /// <summary>The calls of <see cref="Evaluate"/> so far.</summary>
    public long Evaluations { get; private set; }

    /// <summary>For each target reached by a feasible point, the evaluation that first did.</summary>
    public IReadOnlyList<long> Hits => hits;

    public bool IsSolved => hits.Count == Targets.Count;

    public double Evaluate(ReadOnlySpan<double> x)
    {
        Native.Evaluate(handle, x, out var value);
        Evaluations++;
        while (!IsSolved && Native.BestFeasibleValue(handle) - optimum <= Targets[hits.Count])
        {
            hits.Add(Evaluations);
        }

        return value;
    }

    /// <summary>The constraint values, which are all at most 0 at a feasible point.</summary>
    public Vec Constraints(ReadOnlySpan<double> x)
    {
        var values = new double[ConstraintCount];
        Native.EvaluateConstraints(handle, x, values);
        return values;
    }

    public void SignalRestart()
    {
        if (observer != 0)
        {
            Native.SignalRestart(observer, handle);
        }
    }

    public void Dispose()
    {
        Native.FreeProblem(handle);
        Native.FreeSuite(suite);
    }

    private Vec Read(nint array)
    {
        var copy = new double[Dimension];
        Marshal.Copy(array, copy, 0, Dimension);
        return copy;
    }
}
