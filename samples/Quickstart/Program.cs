// Finds the lowest-energy arrangement of 13 atoms: 39 variables and about 1,500 local minima.
using Cmaes.Functional;

const int Atoms = 13;
const double LowestKnown = -44.326801;

var (lower, upper) = (Vec.Filled(3 * Atoms, -1), Vec.Filled(3 * Atoms, 1));
var seed = args.Length > 0 && long.TryParse(args[0], out var given) ? given : 0;

// Each run relaxes a random cloud of atoms into a local minimum. An empty plan means "the same again", from a new start point.
Result result = Cma.Cholesky(mean: Vec.Filled(3 * Atoms, 0), sigma: 0.2)
    .EndingWhen(Stop.Default | Stop.TolFun(1e-6))
    .WithStartRegion(lower, upper)
    .Restart(finished => new RunPlan())
    .Minimize(LennardJones, Stop.Target(LowestKnown + 1e-6) | Stop.Evaluations(10_000_000), seed);

foreach (var (number, run) in result.State.FinishedRuns().Index())
{
    Console.WriteLine($"run {number,3}: {run.Best.Map(best => best.Value).IfNone(double.NaN),9:F4} in {run.Evaluations:N0} evaluations");
}

Console.WriteLine($"Lowest energy: {result.Best.Value:F4} after {result.Evaluations:N0} evaluations");
Console.WriteLine(result.Reason);
return result.Reason.Kind == StopKind.Target ? 0 : 1;

static double LennardJones(ReadOnlySpan<double> x)
{
    var energy = 0.0;
    for (var i = 0; i < x.Length; i += 3)
    {
        for (var j = 0; j < i; j += 3)
        {
            var (dx, dy, dz) = (x[i] - x[j], x[i + 1] - x[j + 1], x[i + 2] - x[j + 2]);
            var squared = dx * dx + dy * dy + dz * dz;
            var inverseSixth = 1 / (squared * squared * squared);
            energy += 4 * inverseSixth * (inverseSixth - 1);
        }
    }

    return energy;
}
