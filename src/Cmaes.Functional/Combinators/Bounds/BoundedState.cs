namespace Cmaes.Functional;

internal sealed record BoundedStrategy(Strategy Inner, Region Box, BoundHandling Handling) : Combinator(Inner)
{
    public override string Name => "Within";

    /// <summary>For each variable whether it is an integer; empty if none is.</summary>
    public ValueList<bool> Whole { get; init; }

    protected override Snapshot Settings => Snapshot.Empty.With("lower", Box.Lower).With("upper", Box.Upper).With("handling", (int)Handling);

    public override State Start(RandomKey random)
    {
        var folding = Folding.Of(this);
        var region = Setup.Region is { } given ? new Region(folding.Unfolded(given.Lower), folding.Unfolded(given.Upper)) : null;
        var setup = Setup with { Mean = folding.Unfolded(Setup.Mean), StartRegion = region.AsOption(), RegionIsBounds = Setup.RegionIsBounds };
        return new BoundedState(this, random, folding, FixingStrategy.Of(Inner.WithSetup(setup), folding).Start(random));
    }
}

internal sealed record BoundedState : ProblemState
{
    public BoundedState(BoundedStrategy strategy, RandomKey random, Folding folding, State inner)
        : base(strategy, random, Narrowed(inner, folding)) => Folding = folding;

    public override Distribution Distribution => Folding.Seen(Inner.Distribution);

    private Folding Folding { get; }

    private RepairPenalty Penalty { get; init; }

    private BoundHandling Handling => ((BoundedStrategy)Strategy).Handling;

    // The way there and back would cost the variables that stay their last digits, or their place outside a bound.
    internal override State? MovedTo(Vec mean)
    {
        var from = Inner.Distribution.Mean;
        var (seen, to) = (Folding.Image(from), Folding.Preimage(mean, from));
        return Inner.MovedTo(Vec.Generate(mean.Count, i => mean[i] == seen[i] ? from[i] : to[i])) is { } moved ? this with { Inner = moved } : null;
    }

    protected override Samples Sample() => new(Handling switch
    {
        BoundHandling.Resampling => Outside.Resampled(Inner, Folding, Random.For("resampling").For(Evaluations)),
        BoundHandling.DeathPenalty => Outside.Survivors(Inner, Folding),
        _ => new BoxPoints(Inner.Ask(), Folding),
    });

    protected override State Update(Population population)
    {
        var asked = (BoxPoints)Ask().Source;
        var told = asked.Inward(population, point => Folding.Preimage(point, Inner.Distribution.Mean));
        var (penalty, values) = Handling switch
        {
            BoundHandling.Transformation => (Penalty, told.Values),
            BoundHandling.DeathPenalty => (Penalty, Outside.Last(told, Folding, Inner.Distribution)),
            _ => Outside.Penalised(told, Folding, Inner.Distribution, Penalty),
        };
        return this with { Inner = Narrowed(Inner.Tell(told.WithValues(values)), Folding), Penalty = penalty };
    }

    protected override Snapshot Save() => Snapshot.Empty.With("alpha", Penalty.Alpha);

    protected override State Restore(Snapshot saved) => this with { Penalty = new(saved.GetNumber("alpha")) };

    /// <summary>The state with no variable's deviation above the widest that is useful. What all have too much is taken from σ.</summary>
    private static State Narrowed(State state, Folding folding)
    {
        // A user's own state need not be able to stretch.
        if (state.Innermost is not CmaState)
        {
            return state;
        }

        var d = state.Distribution;
        var reach = d.Reach;
        double Factor(int i) => folding.Widest(i) is var widest && reach * d.Scaling[i] > widest ? Math.Clamp(widest / d.Deviation(i), 1e-100, 1) : 1;
        var (least, most) = (1.0, 0.0);
        for (var i = 0; i < d.Mean.Count; i++)
        {
            var factor = Factor(i);
            (least, most) = folding.IsFixed(i) ? (least, most) : (Math.Min(least, factor), Math.Max(most, factor));
        }

        return least == 1 ? state : state.Stretch(most).Stretch(Vec.Generate(d.Mean.Count, i => folding.IsFixed(i) ? 1 : Factor(i) / most));
    }
}
