using System.Runtime.InteropServices;

namespace Cmaes.Benchmarks.Coco;

/// <summary>One of COCO's problems.</summary>
internal sealed class Problem : IDisposable
{
    private readonly nint suite;
    private readonly nint handle;
    private readonly nint observer;

    /// <remarks>The index is the function's one-based place in the suite, where that differs from its number.</remarks>
    public Problem(string suiteName, int function, int dimension, int instance, nint observer, int? index = null)
    {
        suite = Native.OpenSuite(suiteName, $"instances: {instance}", $"dimensions: {dimension} function_indices: {index ?? function}");
        var plain = Native.OpenProblem(suite, (nuint)function, (nuint)dimension, (nuint)instance);
        (Dimension, this.observer, Optimum) = (dimension, observer, Native.OptimalValue(plain));
        handle = observer == 0 ? plain : Native.Observe(plain, observer);
    }

    /// <summary>The optimal value. It serves the score alone: no strategy sees it.</summary>
    public double Optimum { get; }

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

    public double Evaluate(ReadOnlySpan<double> x)
    {
        Native.Evaluate(handle, x, out var value);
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
