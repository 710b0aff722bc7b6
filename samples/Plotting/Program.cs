// Draws the two figures of the manual into artifacts/plots, or the folder given.
// To renew the copies in docs/images, shrink each into that folder with: pngquant --nofs 256
using Cmaes.Functional;

var folder = Directory.CreateDirectory(args.FirstOrDefault() ?? Path.Combine("artifacts", "plots")).FullName;

// Small populations settle in a ripple. IPOP doubles them until one finds the bottom, and every run learns the bowl's scales anew.
var history = new RunHistory();
var result = Cma.Full(Vec.Filled(8, 3), sigma: 2).Ipop().Start(seed: 1)
    .Evolve(RippledBowl)
    .Until(Stop.Target(1e-10) | Stop.Evaluations(200_000))
    .ShowProgress()
    .Record(history)
    .ToResult();
history.SaveCsv(Path.Combine(folder, "history.csv"));
history.PlotDiagnostics().Save(Path.Combine(folder, "diagnostics.png"));

// The distribution stretches along the valley, follows its bend and shrinks onto the optimum.
var start = Cma.Full([-1.4, 1.8], sigma: 0.2).WithPopulationSize(12).Start(seed: 1);
start.Evolve(Valley).Until(Stop.Target(1e-10)).Prepend(start)
    .PlotEllipses(Valley, new Region([-2.2, -0.6], [2.2, 2.2]), resolution: 600)
    .Save(Path.Combine(folder, "ellipses.png"));

Console.WriteLine($"{result.Reason}\nThe figures are in {folder}.");

// Rastrigin's function, with scales from 1 to 100 and the optimum at (−2, …, 1.5).
static double RippledBowl(ReadOnlySpan<double> x)
{
    var sum = 0.0;
    for (var i = 0; i < x.Length; i++)
    {
        var z = Math.Pow(100, i / (x.Length - 1.0)) * (x[i] - (i - 4) / 2.0);
        sum += z * z + 3 * (1 - Math.Cos(2 * Math.PI * z));
    }

    return sum;
}

// Rosenbrock's function, with a wider valley.
static double Valley(ReadOnlySpan<double> x) => 30 * Math.Pow(x[1] - x[0] * x[0], 2) + Math.Pow(1 - x[0], 2);
