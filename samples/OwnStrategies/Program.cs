// Two algorithms written outside the library. Restarts, criteria, budgets and the best point all come with the base classes.
using Cmaes.Functional;
using OwnStrategies;

var setup = new Setup(mean: Vec.Filled(5, 1), sigma: 2) { PopulationSize = 40 };
Strategy[] strategies = [new Emna(setup), new GradientSearch(setup), Cma.Full(setup.Mean, setup.Sigma).WithPopulationSize(40)];

Console.WriteLine("The sphere, with IPOP restarts:");
var results = strategies.Select(strategy => strategy.Ipop().Minimize(Sphere, Stop.Target(1e-10) | Stop.Evaluations(500_000))).ToList();
foreach (var result in results)
{
    Console.WriteLine($"  {result.State.Strategy.Description,-20} {result.Best.Value:E1} after {result.Evaluations,6} evaluations and {result.State.Restarts} restarts");
}

// EMNA measures the spread among the selected points, and CMA-ES that of the selected steps. On a slope, only the steps stay long.
Console.WriteLine("The standard deviation down a slope, every fifth generation:");
var deviations = strategies.Select(strategy => strategy.Start().Evolve(x => x[0]).Take(21).Select(s => s.Distribution.StandardDeviations()[0]).ToList()).ToList();
foreach (var (strategy, series) in strategies.Zip(deviations))
{
    Console.WriteLine($"  {strategy.Name,-20} {string.Join("  ", series.Where((_, g) => g % 5 == 0).Select(deviation => $"{deviation:E1}"))}");
}

var (collapsed, grew) = (deviations[0][^1] < setup.Sigma / 100, deviations[2][^1] > setup.Sigma * 100);
return collapsed && grew && results.TrueForAll(result => result.Reason.Kind == StopKind.Target) ? 0 : 1;

static double Sphere(ReadOnlySpan<double> x) => Vec.Of(x).Dot(Vec.Of(x));
