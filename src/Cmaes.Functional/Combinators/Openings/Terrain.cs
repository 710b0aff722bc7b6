namespace Cmaes.Functional;

/// <summary>The domain and the units of a local search: all that it takes from the strategy beneath it.</summary>
internal sealed record Terrain
{
    // σ is about a quarter of the range that holds the optimum, and the start may be anywhere in that.
    private const double Reach = 3;

    // A side of the start region that is further off is only a safeguard.
    private const double Remote = 1e3;

    private readonly ValueList<bool> whole;
    private readonly Region? region;

    public Terrain(Strategy strategy)
    {
        var (setup, domain) = (strategy.Setup, strategy.Domain);
        var isWhole = new bool[setup.Dimension];
        foreach (var i in domain.Integers)
        {
            isWhole[i] = true;
        }

        (whole, region) = (new(isWhole), setup.Region);
        Lower = Vec.Generate(setup.Dimension, i => isWhole[i] ? Math.Ceiling(domain.Lower[i]) : domain.Lower[i]);
        Upper = Vec.Generate(setup.Dimension, i => isWhole[i] ? Math.Floor(domain.Upper[i]) : domain.Upper[i]);
        Sigma = setup.Sigma;
        Deviations = setup.Scales.Scaled(setup.Sigma);
        Start = Clip(setup.Mean);
        Free = [.. Enumerable.Range(0, setup.Dimension).Where(i => Lower[i] < Upper[i])];
    }

    public Vec Start { get; }

    public double Sigma { get; }

    /// <summary>Each variable's initial standard deviation.</summary>
    public Vec Deviations { get; }

    public Vec Lower { get; }

    public Vec Upper { get; }

    /// <summary>The variables that the bounds do not fix.</summary>
    public ValueList<int> Free { get; }

    public bool HasIntegers => Free.Any(IsWhole);

    public bool IsWhole(int variable) => whole[variable];

    public double Nearest(int variable, double value) =>
        Math.Clamp(whole[variable] ? Math.Round(value) + 0.0 : value, Lower[variable], Upper[variable]);

    /// <summary>The nearest allowed point.</summary>
    public Vec Clip(Vec point) => Vec.Generate(point.Count, i => Nearest(i, point[i]));

    /// <summary>Whether a variable cannot move to the side that this sign points to.</summary>
    public bool Blocks(Vec point, int variable, double side) =>
        (side <= 0 && point[variable] <= Lower[variable]) || (side >= 0 && point[variable] >= Upper[variable]);

    /// <summary>
    /// A random step of a half to one standard deviation in each variable, or what the bounds leave of it, towards the side with
    /// room.
    /// </summary>
    public Vec StepInside(Vec point, RandomKey random) => Vec.Generate(point.Count, i =>
    {
        var (above, below) = (Upper[i] - point[i], point[i] - Lower[i]);
        var wanted = Math.Max((1 + random.Uniform(2 * i)) / 2 * Deviations[i], whole[i] ? 1 : 0);
        var rises = Math.Min(above, below) >= wanted ? random.Uniform(2 * i + 1) < 0.5 : above > below;
        return rises ? Math.Min(wanted, above) : -Math.Min(wanted, below);
    });

    /// <summary>
    /// The two ends of the range in which a variable's optimum is expected, and two places within it should the start be at an end.
    /// </summary>
    public double[] Span(int variable)
    {
        var (start, deviation) = (Start[variable], Math.Max(Deviations[variable], whole[variable] ? 1 : 0));
        double End(double? side, int sign) =>
            side is { } given && Math.Abs(given - start) < Remote * deviation ? given : start + sign * Reach * deviation;
        var (low, high) = (End(region?.Lower[variable], -1), End(region?.Upper[variable], 1));
        return [low, high, low / 2 + high / 2, start + deviation];
    }

    public Samples Listed(IEnumerable<Vec> points) => Samples.From(points.Select(Clip));

    /// <summary>
    /// Copies of a point, each with one variable moved. They are made as they are read, as n of them would take n² numbers.
    /// </summary>
    public static Samples Moves(Vec point, IEnumerable<(int Variable, double Place)> moves) => new(new MovedPoints(point, [.. moves]));

    private sealed class MovedPoints(Vec point, (int Variable, double Place)[] moves) : PointSource(moves.Length, point.Count)
    {
        public override void Fill(int first, int count, Span<double> points)
        {
            for (var k = 0; k < count; k++)
            {
                point.AsSpan().CopyTo(points[(k * Dimension)..]);
                points[k * Dimension + moves[first + k].Variable] = moves[first + k].Place;
            }
        }
    }
}
