using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Functional;

/// <summary>Invariance under a linear map. Two runs from one seed cannot be compared, as the map does not turn their random numbers.</summary>
internal static class MapLaw
{
    private const double Tolerance = 1e-7;

    // In a distribution that is narrower than this beside its mean or its longest axis, rounding alone could pass the tolerance.
    private const double Collapse = 1e-6;

    private const int Seeds = 100;

    // A sum of symmetric terms exceeds t times the root of their squares' sum with a probability below 2 exp(−t²/2), here 3e-8.
    private const double Significance = 6;

    private static readonly (string Name, Func<Vec, double> Of)[] Features =
    [
        ("first coordinate", step => step[0]),
        ("first coordinate's size", step => Math.Abs(step[0])),
        ("sum of the coordinates' sizes", step => step.Sum(Math.Abs)),
    ];

    public static string? Objection(Func<Vec, double, Strategy> original, Func<Vec, double, Strategy> image, Scenario scenario, Matrix<double> map)
    {
        var plain = original(scenario.Start, 1);
        var mapped = image(map.Apply(scenario.Start), 1);
        return InUpdate(plain.Start(scenario.Seed), mapped.Start(scenario.Seed + 1L), scenario, map) ?? InSampling(plain, mapped, scenario, map);
    }

    // Neither is told its own samples. So both put the points in the same order, which matters to a strategy that samples in pairs.
    private static string? InUpdate(State plain, State mapped, Scenario scenario, Matrix<double> map)
    {
        var f = scenario.Objective;
        var random = RandomKey.FromSeed(scenario.Seed).For("told");
        for (var round = 1; round <= scenario.Rounds && !HasCollapsed(plain.Distribution); round++)
        {
            var told = plain.Distribution.Sample(random.For(round), plain.Ask().Count).Evaluate(f);
            plain = plain.Tell(Population.From(told.Points, told.Values));
            mapped = mapped.Tell(Population.From(told.Points.Select(point => map.Apply(point)), told.Values));
            if (Gap(plain.Distribution, mapped.Distribution, map) is { } gap)
            {
                return $"Told the images of another search's points, {Comparison.After(round)} {gap}.";
            }
        }

        return null;
    }

    private static string? Gap(Distribution plain, Distribution mapped, Matrix<double> map)
    {
        var spread = map * Spread(plain) * map.Transpose();
        var inMean = (map.Apply(plain.Mean) - mapped.Mean).Norm() / Math.Sqrt(spread.Trace());
        var inSpread = (Spread(mapped) - spread).FrobeniusNorm() / spread.FrobeniusNorm();
        return inMean is not <= Tolerance ? Invariant($"the mean is {inMean:G2} standard deviations from the image of that search's")
            : inSpread is not <= Tolerance ? Invariant($"σ² C is a relative {inSpread:G2} from the image of that search's")
            : null;
    }

    private static string? InSampling(Strategy plain, Strategy mapped, Scenario scenario, Matrix<double> map)
    {
        var random = RandomKey.FromSeed(scenario.Seed).For("first samples");
        var centre = map.Apply(scenario.Start);
        var pairs = Enumerable.Range(0, Seeds)
            .Select(k => (
                Images: plain.Start(random.For(2 * k)).Ask().Select(x => map.Apply(x) - centre).ToList(),
                Own: mapped.Start(random.For(2 * k + 1)).Ask().Select(x => x - centre).ToList()))
            .ToList();
        foreach (var (name, feature) in Features)
        {
            var images = Vec.From(pairs.Select(pair => pair.Images.Average(feature)));
            var own = Vec.From(pairs.Select(pair => pair.Own.Average(feature)));
            var differences = own - images;
            if (Math.Abs(differences.Sum()) > Significance * differences.Norm() + Seeds * Tolerance)
            {
                return Invariant($"The first steps are not distributed as the images of another search's: their {name} averages ") +
                    Invariant($"{own.Average():G3}, not {images.Average():G3}.");
            }
        }

        return null;
    }

    private static bool HasCollapsed(Distribution d) => d.StandardDeviations().Norm() < Collapse * d.Mean.Norm() || d.AxisRatio > 1 / Collapse;

    private static Matrix<double> Spread(Distribution d) => d.Sigma * d.Sigma * d.Covariance();

    private static Vec Apply(this Matrix<double> map, Vec x) => map * x.ToVector();
}
