using System.Collections.Immutable;

namespace Cmaes.Functional;

/// <summary>
/// Finds a query's variables and constraints. A query is code, so it is run on trial values: each variable alone through its range, then all their
/// combinations as far as that is quick, then random ones. The objective is never called, and the same query always gives the same layout.
/// </summary>
internal sealed class Survey : Walk
{
    /// <summary>A variable with more values than this, other than a list, is tried at its ends and its middle.</summary>
    private const int MostValuesTried = 32;
    private const int MostCombinations = 4096;
    private const int RandomWalks = 256;

    /// <summary>A query that still shows new names after this many sets of random walks makes them from a continuous value.</summary>
    private const int MostRandomSets = 8;

    /// <summary>The variables that one stage may meet, which keeps it within a fraction of a second.</summary>
    private const long StageWork = 500_000;

    private readonly Action<Walk> query;
    private readonly List<Axis> axes = [];
    private readonly Dictionary<string, int> places = [];
    private readonly Dictionary<object, (int First, int Count)?> blocks = [];
    private readonly HashSet<int> widened = [];
    private readonly Dictionary<double, int> constraints = [];
    private readonly Queue<(Variable Variable, ImmutableDictionary<string, double> Where)> unvaried = [];
    private readonly HashSet<(string, int)> varied = [];

    // For each axis the latest walk that met it, which shows a name used twice.
    private readonly List<int> metIn = [];
    private ToldConstraints? told;
    private int walks;
    private long work;

    // Of the walk under way.
    private readonly List<(Variable Variable, double Value)> met = [];
    private readonly Dictionary<double, int> constraintsMet = [];
    private Func<Variable, double> share = _ => 0;
    private int deciding;

    private Survey(Action<Walk> query) => this.query = query;

    /// <exception cref="ArgumentException">The query cannot be searched.</exception>
    public static Layout Of(Action<Walk> query, Action<Walk> reading)
    {
        var survey = new Survey(query);
        survey.VaryEach();
        var branches = survey.varied.Count > 0;
        if (branches)
        {
            survey.Combine();
            survey.Scatter();
        }

        return survey.axes.Count > 0
            ? new(query, reading, [.. survey.axes], survey.places, survey.WholeBlocks(), survey.constraints, survey.told, branches)
            : throw new ArgumentException("The space has no variable. Give it at least one.");
    }

    public override double Value(Variable variable)
    {
        var value = Axis.At(variable, share(variable));
        Note(variable);
        met.Add((variable, value));
        return value;
    }

    // A long block is one variable to the survey.
    public override Vec Values(Block block)
    {
        if (block.Count <= MostValuesTried)
        {
            return base.Values(block);
        }

        Pass(block);
        var first = block.At(0);
        var part = share(first);
        met.Add((first, Axis.At(first, part)));
        work += block.Count / MostValuesTried;
        return Vec.Generate(block.Count, i => Axis.At(block.Key is Array ? block.At(i) : first, part));
    }

    public override void Pass(Block block)
    {
        if (blocks.ContainsKey(block.Key))
        {
            Note(block.At(0));
            return;
        }

        var first = axes.Count;
        axes.EnsureCapacity(first + block.Count);
        places.EnsureCapacity(first + block.Count);
        for (var i = 0; i < block.Count; i++)
        {
            Note(block.At(i));
        }

        if (block.Count > MostValuesTried)
        {
            blocks[block.Key] = axes.Count == first + block.Count ? (first, block.Count) : null;
        }
    }

    public override void Branch() => deciding = met.Count;

    public override bool Meets(double tolerance)
    {
        constraintsMet[tolerance] = constraintsMet.GetValueOrDefault(tolerance) + 1;
        constraints[tolerance] = Math.Max(constraints.GetValueOrDefault(tolerance), constraintsMet[tolerance]);
        return false;
    }

    public override void Expect(ToldConstraints expected) => told = (told ?? expected) == expected
        ? expected
        : throw new ArgumentException("SubjectToOutcomes is called with different numbers. Call it once, on the whole space.");

    private static int Tried(Variable variable) =>
        variable.Options.Count > 0 || (variable is { Step: > 0, IsLogarithmic: false } && variable.Steps < MostValuesTried) ? (int)variable.Steps + 1 : 3;

    private static double Share(Variable variable, double digit) => Tried(variable) > 1 ? digit / (Tried(variable) - 1) : 0;

    private static Variable Hull(Variable known, Variable other)
    {
        if (known.Options.Count > 0)
        {
            ValueList<string> labels = known.Options.Equals(other.Options) ? known.Options : [.. known.Options.Union(other.Options)];
            return known with { Options = labels, Upper = labels.Count - 1 };
        }

        return known with
        {
            Lower = Math.Min(known.Lower, other.Lower),
            Upper = Math.Max(known.Upper, other.Upper),
            Step = Math.Min(known.Step, other.Step),
        };
    }

    /// <summary>The first place of each long block whose variables stand in a row, and never have other bounds.</summary>
    private Dictionary<object, int> WholeBlocks() => blocks
        .Where(block => block.Value is var (first, count) && !widened.Any(place => place >= first && place < first + count))
        .ToDictionary(block => block.Key, block => block.Value!.Value.First);

    private void Note(Variable variable)
    {
        work++;
        var isFixed = variable.Lower == variable.Upper;
        if (places.TryAdd(variable.Name, axes.Count))
        {
            if (axes.Count == Space.MostVariables)
            {
                throw new ArgumentException(Invariant($"The space has more than {Space.MostVariables} variables, from '{variable.Name}' on."));
            }

            metIn.Add(walks);
            axes.Add(new(variable.Whole > 0 ? variable with { Lower = 0, Upper = variable.Whole } : variable, isFixed));
            return;
        }

        var place = places[variable.Name];
        if (metIn[place] == walks)
        {
            throw new ArgumentException($"The name '{variable.Name}' is used twice. Give each variable its own.");
        }

        metIn[place] = walks;
        var known = axes[place];
        if (known.Variable.Kind != variable.Kind)
        {
            throw new ArgumentException(
                $"The variable '{variable.Name}' is {known.Variable.Kind} in one branch and {variable.Kind} in another. Give the two different names.");
        }

        if (known.Variable != variable)
        {
            widened.Add(place);
            axes[place] = new(Hull(known.Variable, variable), known.IsFixed && isFixed);
        }
    }

    private void Run(Func<Variable, double> choose)
    {
        met.Clear();
        walks++;
        constraintsMet.Clear();
        share = choose;
        deciding = 0;
        try
        {
            query(this);
        }
        catch (InsufficientExecutionStackException endless)
        {
            throw new ArgumentException($"The query cannot be searched: it has no end after '{met.LastOrDefault().Variable?.Name}'. Limit its depth.", endless);
        }
        catch (Exception error) when (met.Count > 0 && error is not OutOfMemoryException)
        {
            throw new ArgumentException($"The query cannot be searched where {Descriptions.Of(met)}. {error.Message}", error);
        }
    }

    /// <summary>Takes each variable that later ones may depend on through its range, with the others as they were where it was first met.</summary>
    private void VaryEach()
    {
        void Try(ImmutableDictionary<string, double> where)
        {
            Run(variable => where.GetValueOrDefault(variable.Name, variable.Centre));
            foreach (var (variable, _) in met.Take(deciding).Where(found => varied.Add((found.Variable.Name, Tried(found.Variable)))))
            {
                unvaried.Enqueue((variable, where));
            }
        }

        // Missing a branch is worse than waiting, so this stage may take longest.
        const long MostWork = 20 * StageWork;
        Try(ImmutableDictionary<string, double>.Empty);
        while (work < MostWork && unvaried.TryDequeue(out var next))
        {
            for (var digit = 0; digit < Tried(next.Variable) && work < MostWork; digit++)
            {
                Try(next.Where.SetItem(next.Variable.Name, Share(next.Variable, digit)));
            }
        }
    }

    private void Combine()
    {
        var limit = work + StageWork;
        Vec? digits = default(Vec);
        for (var count = 0; digits is { } current && count < MostCombinations && work < limit; count++)
        {
            var odometer = new Odometer(current);
            Run(variable => Share(variable, odometer.Turn(Tried(variable))));
            digits = odometer.Next(deciding);
        }
    }

    private void Scatter()
    {
        var limit = work + StageWork;
        for (var set = 0; set < MostRandomSets; set++)
        {
            var known = axes.Count;
            var labels = axes.Select(axis => axis.Variable.Options.Count).ToArray();
            for (var walk = 0; walk < RandomWalks && work < limit; walk++)
            {
                var random = RandomKey.FromSeed(set).For(walk);
                Run(_ => random.Uniform(met.Count));
            }

            var grown = axes.Select(axis => axis.Variable).Where((variable, i) => i >= known || variable.Options.Count > labels[i]).LastOrDefault();
            if (grown is null)
            {
                return;
            }

            if (set == MostRandomSets - 1)
            {
                throw new ArgumentException(
                    $"The query cannot be searched: it keeps making new variables or values, such as '{grown.Name}'. " +
                    "Let names and lists depend only on choices and small whole numbers.");
            }
        }
    }
}
