namespace Cmaes.Functional;

/// <summary>The opening for problems with constraints.</summary>
public static class SqpOpening
{
    /// <summary>
    /// Opens with sequential quadratic programming: linear models of the objective and of each constraint from finite differences, and their curvature
    /// from BFGS. On smooth problems it needs a small part of CMA-ES's evaluations. If it converges on a feasible point, the run has ended.
    /// At a kink, a failure that it cannot step around, or its limit, the strategy goes on from its point.
    /// </summary>
    /// <remarks>
    /// It keeps to <c>Within</c>, and holds integers at their start for the strategy to choose afterwards. It does nothing under noise handling,
    /// or with more than 200 free variables or 300 constraints. Restarts written after it open every run.
    /// </remarks>
    /// <param name="strategy">The strategy that takes over. Its constraints may be given before or after.</param>
    /// <param name="iterations">The most steps, each of which costs a little over n evaluations; by default 100 + 10 n.</param>
    /// <exception cref="ArgumentException">The iterations are below 1.</exception>
    public static Strategy WithSqp(this Strategy strategy, int? iterations = null)
    {
        Require.That(iterations, iterations is null or >= 1, "at least 1");
        return strategy.Wrap(inner => new SqpStrategy(inner, iterations));
    }
}

internal sealed record SqpStrategy(Strategy Inner, int? Iterations = null) : OpeningStrategy(Inner)
{
    // A step takes time in the cube of these numbers.
    private const int MostVariables = 200;
    private const int MostConstraints = 300;

    // BFGS needs a few steps for each variable, and a start far outside some dozens more.
    private const int LeastSteps = 100;
    private const int StepsPerVariable = 10;

    public override string Name => "WithSqp";

    protected override Snapshot Settings => Snapshot.Empty.With("iterations", Iterations ?? 0);

    private ValueList<Constraint> Constraints => Inner.Layers().OfType<ConstrainedStrategy>().FirstOrDefault()?.Constraints ?? default;

    public override LocalSearch Begin(Terrain ground, RandomKey random) =>
        new SqpSearch(ground, Constraints, Iterations ?? LeastSteps + StepsPerVariable * ground.Free.Count);

    public override bool Suits(Terrain ground) =>
        base.Suits(ground) && ground.Free.Count(i => !ground.IsWhole(i)) is > 0 and <= MostVariables && Constraints.Count <= MostConstraints;

    protected override bool Knows(Place place) => place == Place.Constraints || base.Knows(place);
}
