using Cmaes.Functional.Numerics;
using LanguageExt;

namespace Cmaes.Functional;

internal sealed record BoundedStrategy(Strategy Inner, Region Box, BoundHandling Handling) : Combinator(Inner)
{
    public override string Name => "Within";

    public override Place Place => Place.Bounds;

    public override Domain Domain => Inner.Domain with { Lower = Box.Lower, Upper = Box.Upper };

    /// <summary>For each variable whether it is an integer; empty if none is.</summary>
    public ValueList<bool> Whole { get; init; }

    protected override Snapshot Settings => Snapshot.Empty.With("lower", Box.Lower).With("upper", Box.Upper).With("handling", (int)Handling);

    // The box has a side for every variable.
    public override Option<Strategy> Over(IReadOnlyList<int> variables) => default;

    public override State Start(RandomKey random)
    {
        var folding = Folding.Of(this);
        var region = Setup.Region is { } given
            ? new Region(folding.Unfolded(given.Lower), folding.Unfolded(given.Upper)) { MayBeOpen = given.MayBeOpen }
            : null;
        var setup = Setup with { Mean = folding.Unfolded(Setup.Mean), StartRegion = region.AsOption() };
        return new BoundedState(this, random, folding, FixingStrategy.Of(Inner.WithSetup(setup), folding).Start(random));
    }
}

internal sealed record BoundedState : CombinatorState
{
    // Covers the rounding of a bound that is computed in another order than what it bounds.
    private const double Rounding = 0.999;

    public BoundedState(BoundedStrategy strategy, RandomKey random, Folding folding, State inner)
        : base(strategy, random, Narrowed(inner, folding)) => Folding = folding;

    public override Distribution Distribution => Folding.Seen(Inner.Distribution);

    private Folding Folding { get; }

    private RepairPenalty Penalty { get; init; }

    private BoundHandling Handling => ((BoundedStrategy)Strategy).Handling;

    // The way there and back would cost the variables that stay their last digits, or their place outside a bound.
    public override State WithMean(Vec mean)
    {
        Folding.Box.RequireInside(Require.Point(mean, Strategy.Dimension));
        var from = Inner.Distribution.Mean;
        var seen = Folding.Image(from);
        return base.WithMean(Vec.Generate(mean.Count, i => mean[i] == seen[i] ? from[i] : Folding.Preimage(i, mean[i], from[i])));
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
        // Any other state need not be able to stretch.
        if (state.Innermost is not DistributionState)
        {
            return state;
        }

        var d = state.Distribution;
        var (reach, widest) = (d.Reach, folding.Widest);

        // This runs in every generation, so bounds that nearly always settle it come first.
        var allowed = d.Scaling.Remove(widest).Scaled(Rounding / d.Sigma);
        if (d.Shape.LongestAxis < Vectors.Min(allowed))
        {
            return state;
        }

        var (rough, factors) = (d.Shape.RoughVariances().Sqrt(), Vec.Filled(widest.Count, 1).Backing);
        var (least, most) = (1.0, 0.0);
        for (var i = 0; i < factors.Length; i++)
        {
            if (rough[i] >= allowed[i] && reach * d.Scaling[i] > widest[i])
            {
                factors[i] = Math.Clamp(widest[i] / d.Deviation(i), 1e-100, 1);
                least = Math.Min(least, factors[i]);
            }

            most = factors[i] > most && !folding.IsFixed(i) ? factors[i] : most;
        }

        return least == 1 ? state
            : most == 1 ? state.Stretch(Vec.Own(factors))
            : state.Stretch(most).Stretch(Vec.Generate(factors.Length, i => folding.IsFixed(i) ? 1 : factors[i] / most));
    }
}
