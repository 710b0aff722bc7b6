namespace Cmaes.Functional;

/// <summary>
/// Combinators that open a run with a local method, which needs far fewer evaluations than CMA-ES on the objectives that suit it.
/// Each tests for that first, and otherwise gives way within a few evaluations. Unlike CMA-ES they use the values themselves, and
/// not only their order.
/// </summary>
/// <remarks>
/// They keep to <c>Within</c>, and do nothing under noise handling or constraints. Restarts written after them open every run. A
/// point that is injected is evaluated beside theirs, and if it is the best so far they begin again there. Any other point told in
/// place of theirs ends the opening.
/// </remarks>
public static class Openings
{
    /// <summary>
    /// Opens with BFGS on finite differences, if the objective is smooth and no variable is an integer. If that converges, the run
    /// has ended. If it stalls, the strategy goes on from its point and step size, with its inverse Hessian as C where the strategy
    /// keeps a full matrix.
    /// </summary>
    /// <param name="strategy">The strategy that takes over.</param>
    /// <param name="iterations">The most steps, each of which costs a little over n evaluations.</param>
    /// <param name="batch">How many points you evaluate at once. It tries that many step lengths in a round.</param>
    /// <exception cref="ArgumentException">The iterations or the batch are below 1.</exception>
    public static Strategy WithQuasiNewton(this Strategy strategy, int iterations = 1000, int batch = 1)
    {
        Require.That(iterations, iterations >= 1, "at least 1");
        Require.That(batch, batch >= 1, "at least 1");
        return strategy.Wrap(inner => new QuasiNewtonStrategy(inner, iterations, batch));
    }

    /// <summary>
    /// Opens with a global search along each variable, if a test of 4 to 2 + 2 log₂ n evaluations finds the objective to be a sum
    /// of functions of one variable each. The run has ended once they gain no more. If the gains stop adding up, the strategy goes
    /// on from there.
    /// </summary>
    /// <param name="strategy">The strategy that takes over.</param>
    /// <param name="batch">
    /// How many points you evaluate at once. A round moves each variable once, or as often as fills a batch.
    /// </param>
    /// <exception cref="ArgumentException">The batch is below 1.</exception>
    public static Strategy WithLineSearches(this Strategy strategy, int batch = 1)
    {
        Require.That(batch, batch >= 1, "at least 1");
        return strategy.Wrap(inner => new LineSearchStrategy(inner, batch));
    }
}

internal sealed record QuasiNewtonStrategy(Strategy Inner, int Iterations, int Batch) : OpeningStrategy(Inner)
{
    // Up to here a surrogate follows a kink faster than BFGS does.
    private const int MostLeavingDimension = 6;

    public override string Name => "WithQuasiNewton";

    protected override Snapshot Settings => Snapshot.Empty.With("iterations", Iterations).With("batch", Batch);

    public override LocalSearch Begin(Terrain ground, RandomKey random) =>
        new QuasiNewton(ground, random, Batch, Iterations, leavesKinks: Dimension <= MostLeavingDimension && Inner.Layers().OfType<SurrogateStrategy>().Any());

    public override bool Suits(Terrain ground) => base.Suits(ground) && !ground.HasIntegers;
}

internal sealed record LineSearchStrategy(Strategy Inner, int Batch) : OpeningStrategy(Inner)
{
    public override string Name => "WithLineSearches";

    protected override Snapshot Settings => Snapshot.Empty.With("batch", Batch);

    public override LocalSearch Begin(Terrain ground, RandomKey random) => new LineSearches(ground, random, Batch);
}
