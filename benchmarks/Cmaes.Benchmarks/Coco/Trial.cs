namespace Cmaes.Benchmarks.Coco;

/// <summary>One of COCO's problems as an <see cref="Experiment"/>. COCO's observer allows one open problem at a time, so they run one by one.</summary>
internal static class Trial
{
    /// <summary>The problem's name in the results.</summary>
    public static string NameOf(int function) => $"f{function}";

    /// <summary>Searches until the last target is hit, the search has ended, or <paramref name="budget"/> n evaluations are spent.</summary>
    public static Runtimes Run(Suite suite, Contender contender, int function, int dimension, int instance, int seed, int budget, nint observer)
    {
        using var problem = new Problem(suite.Name, function, dimension, instance, observer);
        var random = RandomKey.FromSeed(seed).For(function).For(instance);
        var strategy = contender.Around(suite.Pose(contender.Core, problem, random.For("start")));
        var scored = new TestProblem(NameOf(function), suite.EvaluatorOf(problem)) { Optimum = problem.Optimum };
        var experiment = new Experiment(strategy, scored, seed, (long)budget * dimension) { Label = contender.Name, Random = random.For("search") };

        var restarts = 0;
        return experiment.Run(state =>
        {
            if (state.Restarts > restarts)
            {
                problem.SignalRestart();
            }

            restarts = state.Restarts;
        });
    }
}
