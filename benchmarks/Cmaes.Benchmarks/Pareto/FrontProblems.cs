namespace Cmaes.Benchmarks.Pareto;

/// <summary>Problems whose fronts are known. The tests use them too.</summary>
internal static class FrontProblems
{
    /// <summary>The hypervolume of the best 11 points of <see cref="TwoQuadrics"/> under the reference point (1.1, 1.1).</summary>
    public const double BestOfEleven = 1.012192429691169;

    /// <summary>Σ dᵢ yᵢ² and Σ dᵢ (y − e₁)ᵢ², with y the orthonormal DCT-II of x. The front is √f₁ + √f₂ = 1.</summary>
    public static MultiObjective TwoQuadrics(int n, double condition)
    {
        var rows = Enumerable.Range(0, n)
            .Select(i => Vec.Generate(n, j => Math.Sqrt((i == 0 ? 1.0 : 2) / n) * Math.Cos(Math.PI * (j + 0.5) * i / n)))
            .ToArray();
        var weights = Vec.Generate(n, i => Math.Pow(condition, i / (n - 1.0)));
        return x =>
        {
            var point = Vec.Of(x);
            var first = rows[0].Dot(point);
            var rest = Enumerable.Range(1, n - 1).Sum(i => weights[i] * Math.Pow(rows[i].Dot(point), 2));
            return [first * first + rest, (first - 1) * (first - 1) + rest];
        };
    }

    /// <summary>ZDT1 (convex), ZDT2 (concave) and ZDT3 (five pieces), in the unit cube. On the front, all variables but the first are 0.</summary>
    public static MultiObjective Zdt(int number) => x =>
    {
        var g = 1 + 9 * Vec.Of(x[1..]).Average();
        var share = x[0] / g;
        return [x[0], g * (1 - (number == 2 ? share * share : Math.Sqrt(share)) - (number == 3 ? share * Math.Sin(10 * Math.PI * x[0]) : 0))];
    };

    /// <summary>DTLZ2 in the unit cube. The front is an eighth of the unit sphere.</summary>
    public static Vec Dtlz2(ReadOnlySpan<double> x)
    {
        var radius = 1 + Vec.Of(x[2..]).Sum(v => (v - 0.5) * (v - 0.5));
        var (up, around) = (x[0] * Math.PI / 2, x[1] * Math.PI / 2);
        return radius * Vec.Of(Math.Cos(up) * Math.Cos(around), Math.Cos(up) * Math.Sin(around), Math.Sin(up));
    }

    /// <summary>The area that points of two objectives dominate.</summary>
    public static double Area(IEnumerable<Vec> values, Vec reference)
    {
        var (area, top) = (0.0, reference[1]);
        foreach (var point in values.Where(point => point[0] < reference[0]).OrderBy(point => point[0]))
        {
            area += (reference[0] - point[0]) * Math.Max(top - point[1], 0);
            top = Math.Min(top, point[1]);
        }

        return area;
    }

    /// <summary>The area under (1.1, 1.1) of a ZDT problem's whole front, from 100,001 points.</summary>
    public static double WholeArea(int zdt) => Area(Enumerable.Range(0, 100_001).Select(k => Zdt(zdt)([k / 1e5, 0])), [1.1, 1.1]);
}
