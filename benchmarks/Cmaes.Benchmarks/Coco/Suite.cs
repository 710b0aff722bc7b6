namespace Cmaes.Benchmarks.Coco;

/// <summary>Functions that are reported together.</summary>
internal sealed record Group(string Name, IReadOnlyList<int> Functions)
{
    public Group(string name, int first, int last)
        : this(name, [.. Enumerable.Range(first, last - first + 1)])
    {
    }
}

/// <summary>One of COCO's suites and the protocol on it. Another one derives from this and joins <see cref="All"/>.</summary>
internal abstract record Suite(string Name, IReadOnlyList<int> Dimensions, IReadOnlyList<Group> Groups)
{
    public static IReadOnlyList<Suite> All { get; } = [new Bbob(), new BbobConstrained(), new BbobMixint()];

    public IReadOnlyList<int> Functions => [.. Groups.SelectMany(group => group.Functions).Distinct().Order()];

    /// <summary>One run on the problem, without restarts: where it starts, and the combinators that the suite calls for.</summary>
    /// <param name="strategy">Makes the contender from a mean and a σ.</param>
    /// <param name="problem">The problem.</param>
    /// <param name="random">For the start point.</param>
    public abstract Strategy Pose(Func<Vec, double, Strategy> strategy, Problem problem, RandomKey random);

    public virtual Evaluator EvaluatorOf(Problem problem) => Evaluator.Serial(problem.Evaluate);
}

/// <summary>The 24 noiseless functions. Each run starts uniformly in [−4, 4]ⁿ with σ = 2.</summary>
internal sealed record Bbob() : Suite("bbob", [2, 3, 5, 10, 20, 40], FiveGroups)
{
    public static IReadOnlyList<Group> FiveGroups =>
        [new("separable", 1, 5), new("moderate", 6, 9), new("ill-conditioned", 10, 14), new("multimodal", 15, 19), new("weak structure", 20, 24)];

    public override Strategy Pose(Func<Vec, double, Strategy> strategy, Problem problem, RandomKey random)
    {
        var region = new Region(Vec.Filled(problem.Dimension, -4), Vec.Filled(problem.Dimension, 4));
        return strategy(region.Draw(random, region.Lower), 2).WithStartRegion(region.Lower, region.Upper);
    }
}
