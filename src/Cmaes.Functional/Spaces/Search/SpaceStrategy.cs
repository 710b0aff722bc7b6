using LanguageExt;

namespace Cmaes.Functional;

/// <summary>A space's search. Its points hold real values, and the inner strategy's are their coordinates.</summary>
internal sealed record SpaceStrategy : Combinator
{
    /// <summary>The field of the settings by which a journal is known to be of a space.</summary>
    public const string VariablesField = "variables";

    private readonly Uncompared<Layout> layout;
    private readonly Uncompared<Strategy> judge;

    public SpaceStrategy(Strategy inner, Layout layout, long budget)
        : base(inner)
    {
        (this.layout, Ranges, Budget) = (new(layout), layout.Variables, budget);
        judge = new(layout.Constrain(Cma.Isotropic(layout.Absent, 1), constraint => constraint.AtPoint));
        Shown = new((inner, Seen(inner.Setup)));
    }

    public override string Name => "Space";

    public Layout Layout => layout.Value;

    /// <summary>It only cuts the last round short and ends the search, so it is no part of what a file must match.</summary>
    public long Budget { get; init; }

    /// <summary>Whether the last round is cut to the budget. A stream counts for itself, and its journal needs the same rounds under any budget.</summary>
    public bool CutsRounds { get; init; } = true;

    /// <summary>Whether the trials that failed in earlier searches are to be evaluated again.</summary>
    public bool Retries { get; init; }

    /// <summary>It is only written, when a journal begins.</summary>
    public Uncompared<Handover> Handover { get; init; } = new(Functional.Handover.None);

    /// <summary>What earlier searches found in this space, with low values as the better.</summary>
    public Tally Earlier { get; init; } = Tally.Empty with { Trials = TrialRecord.Empty };

    public override IReadOnlyList<Variable> Variables => Ranges;

    public override Setup Setup => ReferenceEquals(Shown.Value.Of, Inner) ? Shown.Value.Setup : Seen(Inner.Setup);

    public override Domain Domain => base.Domain with
    {
        Lower = Layout.Absent,
        Upper = Vec.From(Variables.Select(variable => variable.Upper)),
        Integers = [.. Enumerable.Range(0, Dimension).Where(i => Variables[i] is { Step: 1, Kind: not VariableKind.Stepped })],
    };

    internal override long? EvaluationCap => Budget < long.MaxValue ? Budget : null;

    internal override Snapshot? JournalNotes => Handover.Value.Save();

    protected override Snapshot Settings => Snapshot.Empty.With(VariablesField, Variables.Select(variable => variable.Save()));

    // A query is code, so two searches are equal if their variables are.
    private ValueList<Variable> Ranges { get; }

    // The setup in real values, with the strategy that it was derived from.
    private Uncompared<(Strategy Of, Setup Setup)> Shown { get; init; }

    public override string Describe(Vec point) => Layout.Describe(Require.Point(point, Dimension));

    public override Strategy WithSetup(Setup setup)
    {
        var (own, inner) = (Setup, Inner.Setup);
        var moved = Inner.WithSetup(Require.NotNull(setup) with
        {
            Mean = setup.Mean == own.Mean ? inner.Mean : Layout.CoordinatesOf(setup.Mean, inner.Mean),
            Scales = inner.Scales.Times(setup.Scales.Over(own.Scales)),
            StartRegion = inner.StartRegion,
        });
        return this with { Inner = moved, Shown = new((moved, Seen(moved.Setup))) };
    }

    public override Option<Vec> FeasibleNear(Vec point)
    {
        var nearest = Layout.Nearest(point);
        return Layout is { Told: null, Constraints.Count: 0 }
            ? nearest
            : Inner.FeasibleNear(Layout.CoordinatesOf(nearest, Inner.Setup.Mean)).Map(Layout.PointAt);
    }

    public override State Start(RandomKey random) => new SpaceState(this, random);

    /// <summary>The mean and scales of some coordinates, in real values.</summary>
    public (Vec Mean, Vec Scales) Seen(Vec mean, Vec scales)
    {
        if (Layout.IsPlain)
        {
            return (mean, scales);
        }

        var (point, slopes) = Layout.Tangent(mean);
        return (point, scales.Times(slopes).Map(scale => Math.Clamp(scale, Setup.LeastScale, Setup.MostScale)));
    }

    internal override ValueList<int> AbsentAt(Vec point) => Layout.AbsentAt(point);

    // The constraints are judged on the very values that the objective was given, which a way through the coordinates could round.
    protected internal override Population Measure(Population population) => judge.Value.Measure(population);

    private Setup Seen(Setup inner)
    {
        var (mean, scales) = Seen(inner.Mean, inner.Scales);
        return inner with { Mean = mean, Scales = scales, StartRegion = default };
    }
}
