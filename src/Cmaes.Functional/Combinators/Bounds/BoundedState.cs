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

    // It keeps the factors from underflow. The next generation narrows further.
    private const double LeastFactor = 1e-100;

    public BoundedState(BoundedStrategy strategy, RandomKey random, Folding folding, State inner)
        : base(strategy, random, Narrowed(inner, folding)) => Folding = folding;

    public override Distribution Distribution => Folding.Seen(Inner.Distribution);

    internal override Vec Mean => Folding.Image(Inner.Mean);

    private Folding Folding { get; }

    private RepairPenalty Penalty { get; init; }

    private BoundHandling Handling => ((BoundedStrategy)Strategy).Handling;

    // The way there and back would cost the variables that stay their last digits, or their place outside a bound.
    public override State WithMean(Vec mean)
    {
        var wanted = Require.Point(mean, Strategy.Dimension).AsSpan();
        var seen = Mean.AsSpan();
        var inner = Inner.Mean.ToArray();
        for (var i = 0; i < wanted.Length; i++)
        {
            if (wanted[i] != seen[i])
            {
                Folding.Box.RequireInside(mean, i);
                inner[i] = Folding.Preimage(i, wanted[i], inner[i]);
            }
        }

        return base.WithMean(Vec.Own(inner));
    }

    internal override Marginal[] Marginals(ValueList<int> variables)
    {
        var inner = Inner.Distribution;
        return variables.ConvertAll(i => Folding.Seen(inner, i));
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
        return this with { Inner = Narrowed(Inner.Tell(told.Valued(values)), Folding), Penalty = penalty };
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

        // This runs in every generation, so a bound that nearly always settles it comes first.
        if (d.Reach < Rounding * folding.Narrowest(d.Scaling))
        {
            return state;
        }

        var factors = Narrowing(d, folding.Widest);
        if (Vectors.Min(factors) == 1)
        {
            return state;
        }

        var most = folding.HasFixed ? factors.Where((_, i) => !folding.IsFixed(i)).DefaultIfEmpty().Max() : Vectors.Max(factors);
        return most == 1 ? state.Stretch(factors)
            : state.Stretch(most).Stretch(Vec.Generate(factors.Count, i => folding.IsFixed(i) ? 1 : factors[i] / most));
    }

    /// <summary>For each variable, the factor that takes its deviation down to the widest, or 1.</summary>
    private static Vec Narrowing(Distribution d, Vec widest)
    {
        var (sigma, reach) = (d.Sigma, d.Reach);
        var factors = d.Shape.SampledVariances().Sqrt().Backing;
        ReadOnlySpan<double> limits = widest, scales = d.Scales;
        for (var i = 0; i < factors.Length; i++)
        {
            var deviation = sigma * scales[i] * factors[i];
            factors[i] = deviation > limits[i] && reach * scales[i] > limits[i] ? Math.Max(limits[i] / deviation, LeastFactor) : 1;
        }

        return Vec.Own(factors);
    }
}
