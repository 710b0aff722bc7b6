// A restart policy is a pure function from the finished runs to the next one. This one hops between basins.
using Cmaes.Functional;
using LanguageExt;

Result result = Cma.Full(Vec.Filled(6, 4), sigma: 0.5)
    .Restart(HopFromTheBest)
    .Minimize(Rastrigin, Stop.Target(1e-8) | Stop.Evaluations(500_000), seed: 1);

foreach (Run run in result.State.FinishedRuns())
{
    Console.WriteLine(run);
}

Console.WriteLine(result);

// Starts near the best mean so far, with a population that grows while the runs bring nothing new. Gives up after 30 such runs.
static Option<RunPlan> HopFromTheBest(IReadOnlyList<Run> finished, RandomKey random)
{
    var (index, best) = finished.Index().MinBy(run => run.Item.Best.Map(found => Math.Round(found.Value, 6)).IfNone(double.PositiveInfinity));
    var failures = finished.Count - 1 - index;
    return failures >= 30 ? Option<RunPlan>.None : new RunPlan
    {
        Start = best.Mean + 0.3 * random.Normals(best.Mean.Count),
        PopulationSize = finished[0].PopulationSize * (1 + failures),
    };
}

static double Rastrigin(ReadOnlySpan<double> x)
{
    var sum = 0.0;
    foreach (var xi in x)
    {
        sum += xi * xi + 10 * (1 - Math.Cos(2 * Math.PI * xi));
    }

    return sum;
}
