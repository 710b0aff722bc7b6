namespace Cmaes.Benchmarks.Coco;

/// <summary>
/// Nine functions, each under six numbers of constraints. Every run starts at the suite's feasible point with σ = 1, and that point is evaluated too.
/// A point costs one evaluation of the objective and one of all constraints.
/// </summary>
internal sealed record BbobConstrained() : Suite("bbob-constrained", [2, 3, 5, 10, 20, 40], [.. ByFunction, .. ByConstraints])
{
    private static IEnumerable<Group> ByFunction => [new("separable", 1, 18), new("ill-conditioned", 19, 42), new("multimodal", 43, 54)];

    private static IEnumerable<Group> ByConstraints =>
        "1,3,9,9 + 3n/4,9 + 3n/2,9 + 9n/2".Split(',').Select((count, k) => new Group($"m = {count}", [.. Enumerable.Range(0, 9).Select(f => 6 * f + k + 1)]));

    public override Strategy Pose(Func<Vec, double, Strategy> strategy, Problem problem, RandomKey random) =>
        strategy(problem.InitialSolution, 1).SubjectToOutcomes(problem.ConstraintCount).EvaluatingStart();

    public override Evaluator EvaluatorOf(Problem problem) => Evaluator.Serial(x => new Outcome(problem.Evaluate(x), problem.Constraints(x)));
}

/// <summary>
/// The 24 functions with four fifths of the variables integer, within the suite's bounds. Each run starts uniformly in the middle 80% of every
/// variable's range, which for an integer reaches half a unit beyond its bounds, with a fifth of that range as the standard deviation.
/// </summary>
internal sealed record BbobMixint() : Suite("bbob-mixint", [5, 10, 20, 40, 80, 160], Bbob.FiveGroups)
{
    public override Strategy Pose(Func<Vec, double, Strategy> strategy, Problem problem, RandomKey random)
    {
        var (lower, upper) = (problem.Lower, problem.Upper);
        var widening = Vec.Generate(problem.Dimension, i => i < problem.IntegerCount ? 0.5 : 0);
        var range = upper - lower + 2 * widening;
        var inset = (0.1 * range - widening).Map(distance => Math.Max(distance, 0));
        var region = new Region(lower + inset, upper - inset);
        return strategy(region.Draw(random, lower), 1)
            .WithScales(range / 5)
            .WithStartRegion(region.Lower, region.Upper)
            .Within(lower, upper)
            .WithIntegers([.. Enumerable.Range(0, problem.IntegerCount)]);
    }
}
