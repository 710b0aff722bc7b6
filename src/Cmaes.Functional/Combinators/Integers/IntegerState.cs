namespace Cmaes.Functional;

internal sealed record IntegerStrategy(Strategy Inner, Lattice Lattice) : Combinator(Inner)
{
    public override string Name => "WithIntegers";

    /// <summary>The least standard deviation of an integer variable. It falls with n, or too many samples would have some whole value wrong.</summary>
    public double LeastDeviation => Math.Min(0.1, (Setup.PopulationSize / 4.0 + 1) / Dimension);

    protected override Snapshot Settings => Snapshot.Empty.With("indices", Vec.From(Lattice.Indices.Select(i => (double)i)));

    public override State Start(RandomSource random) => new IntegerState(this, random);

    public bool Allows(int variable, double value) => Inner is not BoundedStrategy { Box: var box } || (value >= box.Lower[variable] && value <= box.Upper[variable]);

    public bool IsFixed(int variable) => Inner is BoundedStrategy { Box: var box } && box.Lower[variable] == box.Upper[variable];
}

/// <summary>
/// Two things keep an integer variable from freezing on a wrong value. Its deviation has a lower bound. And once sampling rarely leaves the mean's
/// value, the neighbouring ones are probed in turn, and the mean steps to one that proves better.
/// </summary>
internal sealed record IntegerState : ProblemState
{
    /// <summary>The deviation below which a variable is probed.</summary>
    private const double Settled = 0.15;

    /// <summary>The deviation of a variable that has just stepped, as more steps may be due.</summary>
    private const double Roused = 0.4;

    public IntegerState(IntegerStrategy strategy, RandomSource random)
        : base(strategy, random, Widened(strategy.Inner.Start(random), strategy, []))
    {
    }

    public override Distribution Distribution => Rounded(Inner.Distribution);

    private IntegerStrategy Recipe => (IntegerStrategy)Strategy;

    /// <summary>The number of probes so far, which says whose turn it is.</summary>
    private long Probes => Evaluations - Inner.Evaluations;

    /// <summary>Whether the last two generations had the same best value, so that only a whole step can still help.</summary>
    private bool IsStalled => Innermost.Tally.History is { Count: > 1 } history && history.Best(0) == history.Best(1);

    protected override Samples Sample() => new(new ProbedPoints(new ConfinedPoints(Inner.Ask().Source, Recipe.Lattice), NextNeighbours()));

    protected override State Update(Population population)
    {
        var asked = (ProbedPoints)Ask().Source;
        var inner = Inner.Tell(asked.Inward(population, Inner.Ask(), point => Recipe.Lattice.Preimage(point, Inner.Distribution.Mean)));

        // While the search moves, a step that is only better than one poor sample would lead it into the nearest local optimum.
        var bar = IsStalled ? double.PositiveInfinity : population.CostAtRank(population.Count / 10);
        Neighbour[] better = inner.Restarts == Inner.Restarts ? [.. asked.Successes(population, bar)] : [];
        return this with { Inner = Widened(better.Length == 0 ? inner : Stepped(inner, better), Recipe, better) };
    }

    // A user's own state cannot be moved. It finds the better value by the wider deviation alone.
    private static State Stepped(State state, Neighbour[] better)
    {
        var mean = state.Distribution.Mean.ToArray();
        Array.ForEach(better, neighbour => mean[neighbour.Variable] = neighbour.Value);
        return state.MovedTo(Vec.Own(mean)) ?? state;
    }

    private static State Widened(State state, IntegerStrategy strategy, Neighbour[] stepped)
    {
        var (d, least) = (state.Distribution, strategy.LeastDeviation);
        double[]? factors = null;
        foreach (var (i, wanted) in Enumerable.Concat(strategy.Lattice.Indices.Select(i => (i, least)), stepped.Select(step => (step.Variable, Roused))))
        {
            if (d.Deviation(i) is var deviation && deviation < wanted && !strategy.IsFixed(i))
            {
                (factors ??= Vec.Filled(strategy.Dimension, 1).Backing)[i] = Math.Min(wanted / deviation, 1e100);
            }
        }

        return factors is null ? state : state.Stretch(Vec.Own(factors));
    }

    private Distribution Rounded(Distribution inner) => inner with { Mean = Recipe.Lattice.Nearest(inner.Mean) };

    /// <summary>One for every ten samples. All have then had their turn within the 30 n/λ generations that the criteria wait for a change.</summary>
    private Neighbour[] NextNeighbours()
    {
        var d = Distribution;
        Neighbour[] all =
        [
            .. Recipe.Lattice.Indices
                .Where(i => IsStalled || d.Deviation(i) < Settled)
                .SelectMany(i => new Neighbour[] { new(i, d.Mean[i] - 1), new(i, d.Mean[i] + 1) })
                .Where(neighbour => Recipe.Allows(neighbour.Variable, neighbour.Value)),
        ];
        var count = Math.Min(all.Length, (Inner.Ask().Count + 9) / 10);
        return [.. Enumerable.Range(0, count).Select(k => all[(Probes + k) % all.Length])];
    }
}
