namespace Cmaes.Functional;

internal sealed record IntegerStrategy(Strategy Inner, Lattice Lattice) : Combinator(Inner)
{
    public override string Name => Lattice.IsLogarithmic ? "WithLogIntegers" : "WithIntegers";

    public override Place Place => Place.Integers;

    public override Domain Domain =>
        Lattice.IsLogarithmic ? Inner.Domain : Inner.Domain with { Integers = [.. Inner.Domain.Integers, .. Lattice.Indices] };

    /// <summary>The least standard deviation of an integer variable. It falls with n, or too many samples would have some whole value wrong.</summary>
    public double LeastDeviation => Math.Min(0.1, (Setup.PopulationSize / 4.0 + 1) / Dimension);

    protected override Snapshot Settings => Snapshot.Empty.With("indices", Vec.From(Lattice.Indices.Select(i => (double)i)));

    public override State Start(RandomKey random) => new IntegerState(this, random);
}

/// <summary>
/// Two things keep an integer variable from freezing on a wrong value. Its deviation has a lower bound. And once sampling rarely leaves the mean's
/// value, the neighbouring ones are probed in turn, and the mean steps to one that proves better.
/// </summary>
internal sealed record IntegerState : CombinatorState
{
    /// <summary>The deviation below which a variable is probed.</summary>
    private const double Settled = 0.15;

    /// <summary>The deviation of a variable that has just stepped, as more steps may be due.</summary>
    private const double Roused = 0.4;

    /// <summary>How fast widening fades. If it stayed, a σ that grows again would scatter the integers.</summary>
    private const double Release = 0.9;

    /// <summary>How fast a widened variable's mean moves to its whole value. Near the edge of its cell, every other sample would be spoilt.</summary>
    private const double Centring = 0.2;

    public IntegerState(IntegerStrategy strategy, RandomKey random)
        : base(strategy, random, strategy.Inner.Start(random))
    {
        Limits = strategy.Inner.Domain;
        (Inner, Widening) = Widened(Inner, None, []);
    }

    public override Distribution Distribution => Rounded(Inner.Distribution);

    private IntegerStrategy Recipe => (IntegerStrategy)Strategy;

    private Domain Limits { get; }

    /// <summary>For each integer variable, the factor by which its deviation is above what the strategy would give it.</summary>
    private Vec Widening { get; init; }

    /// <summary>The last generation in which a step came with a new best point.</summary>
    private long Gained { get; init; } = int.MinValue;

    private Vec None => Vec.Filled(Recipe.Lattice.Indices.Count, 1);

    /// <summary>The number of probes so far, which says whose turn it is.</summary>
    private long Probes => Evaluations - Inner.Evaluations;

    /// <summary>Whether the last two generations had the same best value, so that only a whole step can still help.</summary>
    private bool IsStalled => Innermost.Tally.History is { Count: > 1 } history && history.Best(0) == history.Best(1);

    // The mean shows the integers rounded, so one that keeps its whole value keeps its place within it.
    public override State WithMean(Vec mean) =>
        base.WithMean(Recipe.Lattice.Preimage(Recipe.Lattice.Nearest(Require.Point(mean, Strategy.Dimension)), Inner.Mean));

    protected override Samples Sample() => new(new ProbedPoints(new ConfinedPoints(Inner.Ask().Source, Recipe.Lattice), NextNeighbours()));

    protected override State Update(Population population)
    {
        var asked = (ProbedPoints)Ask().Source;

        // While the search moves, a step that is only better than one poor sample would lead it into the nearest local optimum.
        var bar = IsStalled ? double.PositiveInfinity : population.CostAtRank(population.Count / 10);
        var better = asked.Successes(population, bar);
        var inner = Inner.Tell(asked.Inward(population, Inner.Ask(), point => Recipe.Lattice.Preimage(point, Inner.Mean)));
        var (widened, widening) = inner.Restarts != Inner.Restarts ? Widened(inner, None, []) : Widened(Stepped(inner, better), Widening, better);
        return this with { Inner = widened, Widening = widening, Gained = better.Length > 0 && IsImprovedBy(population) ? Generation : Gained };
    }

    /// <summary>The other variables may have converged while the integers still walk. The run goes on until every neighbour has had its turn in vain.</summary>
    protected override bool Postpones(StopKind kind) =>
        kind is StopKind.TolX or StopKind.NoEffectAxis or StopKind.NoEffectCoord or StopKind.ConditionCov or StopKind.TolFun
        && Generation - Gained <= 2 * (1 + 20L * Widening.Count / Strategy.Setup.PopulationSize);

    protected override Snapshot Save() => Snapshot.Empty.With("widening", Widening).With("gained", Gained);

    protected override State Restore(Snapshot saved) => this with { Widening = saved.GetVec("widening", Widening.Count), Gained = saved.GetInteger("gained") };

    // A state that cannot be moved finds the better value by the wider deviation alone.
    private State Stepped(State state, Neighbour[] better)
    {
        var mean = state.Mean.ToArray();
        for (var k = 0; k < Widening.Count; k++)
        {
            var i = Recipe.Lattice.Indices[k];
            mean[i] += Widening[k] > 1 ? Centring * (Recipe.Lattice.Round(mean[i]) - mean[i]) : 0;
        }

        Array.ForEach(better, neighbour => mean[neighbour.Variable] = neighbour.Value);
        return state.CanMove ? state.WithMean(Vec.Own(mean)) : state;
    }

    /// <summary>The inner state with each integer variable as wide as it must be, and the widening that it no longer needs given back.</summary>
    private (State Inner, Vec Widening) Widened(State state, Vec before, Neighbour[] stepped)
    {
        var (indices, least) = (Recipe.Lattice.Indices, Recipe.LeastDeviation);
        var marginals = state.Marginals(indices);
        double Needed(int i, Marginal marginal) => Limits.Lower[i] == Limits.Upper[i] ? 0
            : Math.Min((Array.Exists(stepped, step => step.Variable == i) ? Roused : least) / InSteps(marginal), 1e50);
        var widening = Vec.Generate(indices.Count, k => Math.Clamp(before[k] * Math.Max(Needed(indices[k], marginals[k]), Release), 1, 1e120));
        if (widening == before)
        {
            return (state, before);
        }

        var factors = Vec.Filled(Strategy.Dimension, 1).Backing;
        for (var k = 0; k < indices.Count; k++)
        {
            factors[indices[k]] = widening[k] / before[k];
        }

        return (state.Stretch(Vec.Own(factors)), widening);
    }

    private double InSteps(Marginal marginal) => marginal.Deviation / Recipe.Lattice.Spacing(marginal.Mean);

    private Distribution Rounded(Distribution inner) => inner.At(Recipe.Lattice.Nearest(inner.Mean), inner.Sigma);

    /// <summary>One for every ten samples. All have then had their turn within the 30 n/λ generations that the criteria wait for a change.</summary>
    private Neighbour[] NextNeighbours()
    {
        var (lattice, isStalled, all) = (Recipe.Lattice, IsStalled, new List<Neighbour>());
        var marginals = Inner.Marginals(lattice.Indices);
        for (var k = 0; k < marginals.Length; k++)
        {
            var (i, rounded) = (lattice.Indices[k], marginals[k] with { Mean = lattice.Round(marginals[k].Mean) });
            if (isStalled || InSteps(rounded) < Settled)
            {
                all.AddRange(new(i, lattice.Next(rounded.Mean, -1)), new(i, lattice.Next(rounded.Mean, 1)));
            }
        }

        all.RemoveAll(neighbour => neighbour.Value < Limits.Lower[neighbour.Variable] || neighbour.Value > Limits.Upper[neighbour.Variable]);
        var count = Math.Min(all.Count, (Inner.Ask().Count + 9) / 10);
        return [.. Enumerable.Range(0, count).Select(k => all[(int)((Probes + k) % all.Count)])];
    }
}
