namespace Cmaes.Benchmarks.Coco;

/// <summary>One search on one problem.</summary>
/// <param name="Function">COCO's number of the function.</param>
/// <param name="Seed">The repetition.</param>
/// <param name="Hits">For each target that was reached, the evaluations per dimension that it took.</param>
internal sealed record Trial(int Function, int Seed, IReadOnlyList<double> Hits)
{
    /// <summary>Searches until the last target is hit, the search has ended, or <paramref name="budget"/> n evaluations are spent.</summary>
    public static Trial Run(Suite suite, Contender contender, int function, int dimension, int instance, int seed, int budget, nint observer)
    {
        using var problem = new Problem(suite.Name, function, dimension, instance, observer);
        var random = RandomKey.FromSeed(seed).For(function).For(instance);
        var state = contender.Around(suite.Pose(contender.Core, problem, random.For("start"))).Start(random.For("search"));

        // The last round may pass the budget. Hits beyond it do not count.
        while (!problem.IsSolved && problem.Evaluations < (long)budget * dimension && state.Ended.IsNone)
        {
            var next = state.Tell(suite.Evaluate(state.Ask(), problem));
            if (next.Restarts > state.Restarts)
            {
                problem.SignalRestart();
            }

            state = next;
        }

        return new(function, seed, [.. problem.Hits.Select(hit => (double)hit / dimension).Where(hit => hit <= budget)]);
    }

    /// <summary>The share of the targets reached within <paramref name="budget"/> n evaluations.</summary>
    public double Share(double budget) => (double)Hits.Count(hit => hit <= budget) / Problem.Targets.Count;
}
