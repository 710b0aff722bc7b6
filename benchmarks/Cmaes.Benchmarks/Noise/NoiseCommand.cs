using Cmaes.Benchmarks.Coco;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Cmaes.Benchmarks.Noise;

/// <summary>Searches from 3 with σ = 2: the true value of the recommendation under strong noise, and the evaluations to 1e-8 under weak noise.</summary>
internal static class NoiseCommand
{
    private const double Solved = 1e-8;

    /// <summary>A true value and a uniform number give the noisy value.</summary>
    private delegate double Noise(double value, double uniform);

    public static void Run(Arguments arguments)
    {
        arguments.Allowing("searches", "dimension", "seeds", "budget");
        var names = arguments.Many("searches", "Auto.Noisy", "Repeats", "Ipop");
        var searches = names.Select(NoisySearches.Named).ToList();
        var n = arguments.Numbers("dimension", [10])[0];
        var seeds = arguments.Numbers("seeds", [.. Enumerable.Range(1, 21)]);
        var budget = arguments.Numbers("budget", [100_000])[0];
        IEnumerable<string> Cells(Func<Strategy, int, double> run, string format) =>
            searches.Select(search => seeds.Select(seed => run(search(Vec.Filled(n, 3), 2, budget), seed)).Median().ToString(format, null));

        Figures.Header(["true value of the answer", .. names]);
        foreach (var (name, f, noise) in Strong(n))
        {
            Figures.Row([name, .. Cells((search, seed) => f(search.Minimize(With(f, noise, seed), Stop.Evaluations(budget), seed).Recommendation), "G2")]);
        }

        Figures.Header(["evaluations to 1e-8", .. names]);
        foreach (var (name, f, noise) in Weak(n))
        {
            Figures.Row([name, .. Cells((search, seed) => EvaluationsToSolve(search, f, noise, seed, budget), "N0")]);
        }
    }

    private static (string, Objective, Noise)[] Strong(int n) =>
    [
        ("sphere + N", Functions.Sphere(n), Added),
        ("ellipsoid + N", Functions.Ellipsoid(n), Added),
        ("Rosenbrock + N", Functions.Rosenbrock, Added),
        ("sphere × exp N", Functions.Sphere(n), Factor(1)),
        ("ellipsoid × exp N", Functions.Ellipsoid(n), Factor(1)),
        ("sphere + Cauchy", Functions.Sphere(n), (value, u) => value + Cauchy.InvCDF(0, 1, u)),
        ("sphere + N, rounded", Functions.Sphere(n), (value, u) => Math.Round(Added(value, u))),
        ("rotated cigar + N", Functions.Cigar(n).Rotated(n, seed: 1), Added),
        ("Rastrigin + N", Functions.Rastrigin, Added),
        ("lopsided sphere + N", x => x.ToArray().Sum(xi => (xi > 0 ? 4 : 1) * xi * xi), Added),
    ];

    private static (string, Objective, Noise)[] Weak(int n) =>
    [
        ("ellipsoid", Functions.Ellipsoid(n), Factor(0)),
        ("Rosenbrock", Functions.Rosenbrock, Factor(0)),
        ("ellipsoid × exp(0.01 N)", Functions.Ellipsoid(n), Factor(0.01)),
        ("Rosenbrock × exp(0.01 N)", Functions.Rosenbrock, Factor(0.01)),
        ("ellipsoid × exp(0.1 N)", Functions.Ellipsoid(n), Factor(0.1)),
        ("Rosenbrock × exp(0.1 N)", Functions.Rosenbrock, Factor(0.1)),
    ];

    private static double Added(double value, double uniform) => value + Normal.InvCDF(0, 1, uniform);

    private static Noise Factor(double strength) => (value, uniform) => value * Math.Exp(strength * Normal.InvCDF(0, 1, uniform));

    private static Objective With(Objective f, Noise noise, int seed)
    {
        var (random, calls) = (RandomKey.FromSeed(seed).For("noise"), 0L);
        return x => noise(f(x), random.Uniform(calls++));
    }

    private static double EvaluationsToSolve(Strategy search, Objective f, Noise noise, int seed, long budget)
    {
        var solved = false;
        double Watched(ReadOnlySpan<double> x)
        {
            var value = f(x);
            solved |= value <= Solved;
            return value;
        }

        var result = search.Minimize(With(Watched, noise, seed), Stop.When("solved", _ => solved) | Stop.Evaluations(budget), seed);
        return solved ? result.Evaluations : double.PositiveInfinity;
    }
}
