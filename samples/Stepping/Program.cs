// States are values: step them by hand, query them with LINQ, and fork them.
using Cmaes.Functional;

// One generation by hand. s0 is unchanged afterwards, and gives the same samples again.
CmaState s0 = Cma.Full(mean: Vec.Filled(8, 0), sigma: 0.5).Start(seed: 7);
Samples samples = s0.Ask();
Population population = samples.Evaluate(Rosenbrock);
CmaState s1 = s0.Tell(population);
Console.WriteLine($"{s0}\n{s1}\nThe same step again gives an equal state: {s0.Tell(population) == s1}\n");

// A run is a lazy sequence.
var run = s0.Evolve(Rosenbrock).Until(Stop.Target(1e-10)).ToList();
foreach (var s in run.Where(s => s.Generation % 50 == 0))
{
    Console.WriteLine($"generation {s.Generation,3}: σ = {s.Distribution.Sigma:E1}, axis ratio {s.Distribution.AxisRatio,5:F1}");
}

// Any old state can be forked. What if σ had been knocked off course in generation 100?
CmaState fork = run.First(s => s.Generation == 100);
var futures =
    from factor in Vec.Of(1e-6, 1e-3, 1, 10)
    let result = fork.Stretch(factor).Minimize(Rosenbrock, Stop.Target(1e-10))
    select $"σ × {factor,-6}: {result.Best.Value:E1} after {result.Evaluations} evaluations ({result.Reason.Name})";
Console.WriteLine($"\n{string.Join('\n', futures)}");

static double Rosenbrock(ReadOnlySpan<double> x)
{
    var sum = 0.0;
    for (var i = 0; i + 1 < x.Length; i++)
    {
        var (valley, slope) = (x[i + 1] - x[i] * x[i], 1 - x[i]);
        sum += 100 * valley * valley + slope * slope;
    }

    return sum;
}
