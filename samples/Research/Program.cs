// Edits a state, swaps one equation of CMA-ES, checks the variant with the laws, and compares it with the original over 15 seeds.
using Cmaes.Functional;

static double Rosenbrock(ReadOnlySpan<double> x) =>
    Vec.Of(x[..^1]).Zip(Vec.Of(x[1..]), (a, b) => 100 * (b - a * a) * (b - a * a) + (1 - a) * (1 - a)).Sum();

CmaState s = Cma.Full(Vec.Filled(10, 0), 0.5).Start(seed: 1).Evolve(Rosenbrock).ElementAt(99);
Console.WriteLine($"path length {s.Paths.Sigma.Norm() / s.Parameters.Chi:F2}");

CmaState wider = s with { Distribution = s.Distribution with { Sigma = 10 * s.Distribution.Sigma } };
CmaState amnesic = s with { Paths = s.Paths with { Covariance = Vec.Filled(10, 0) } };
CmaState rankOne = s with { Parameters = s.Parameters with { CMu = 0 } };

Result[] results = [.. new[] { s, wider, amnesic, rankOne }.Select(fork => fork.Minimize(Rosenbrock, Stop.Target(1e-8)))];
Console.WriteLine(string.Join(", ", results.Select(result => $"{result.Reason.Name} after {result.Evaluations}")));

WeightedSteps steps = s.StepsOf(s.Ask().Evaluate(Rosenbrock));
Vec meanStep = Equations.Standard.MeanStep(steps); // eq. 41
Vec mean = Equations.Standard.Mean(s.Distribution, meanStep, s.Parameters); // eq. 42

static Strategy Variant(Vec mean, double sigma) => Cma.Full(mean, sigma).WithEquations(new SquaredPath());

LawReport report = Laws.Check(Variant);
Console.WriteLine(report);

// A law finds a slip of the pen: χ² in place of n.
LawVerdict slip = Laws.Unbiasedness.Check((mean, sigma) => Cma.Full(mean, sigma).WithEquations(new Slip()));
Console.WriteLine(slip);

static double Ellipsoid(ReadOnlySpan<double> x, double condition) =>
    Vec.Of(x).Select((xi, i) => Math.Pow(condition, i / 9.0) * xi * xi).Sum();

Vec start = Vec.Filled(10, 3);
(string Label, Strategy Strategy)[] rivals = [("original", Cma.Full(start, 1)), ("squared path", Variant(start, 1))];
TestProblem[] problems = [new("sphere", x => Ellipsoid(x, 1)), new("ellipsoid", x => Ellipsoid(x, 1e6)), new("Rosenbrock", Rosenbrock)];

IReadOnlyList<Runtimes> runs = (
    from rival in rivals
    from problem in problems
    from seed in Enumerable.Range(1, 15)
    select new Experiment(rival.Strategy, problem, seed, budget: 10_000) { Label = rival.Label }).Run();

Console.WriteLine(runs.ToTable());
runs.PlotShares().Save("shares.png");

var stepsAlike = s.Tell(s.Ask().Evaluate(Rosenbrock)).Distribution.Mean == mean;
return stepsAlike && report.Holds && !slip.Holds && runs.ShareOfTargets(evaluationsPerDimension: 1000) > 0.9 ? 0 : 1;

// Eq. 44 from the squared length of p_σ, whose expectation under random selection is exactly n.
internal sealed class SquaredPath : Equations
{
    public override double LogSigmaChange(Vec sigmaPath, Parameters p) =>
        Math.Min(1, p.CSigma / (2 * p.DSigma) * (sigmaPath.Dot(sigmaPath) / p.Dimension - 1));
}

internal sealed class Slip : Equations
{
    public override double LogSigmaChange(Vec sigmaPath, Parameters p) =>
        Math.Min(1, p.CSigma / (2 * p.DSigma) * (sigmaPath.Dot(sigmaPath) / (p.Chi * p.Chi) - 1));
}
