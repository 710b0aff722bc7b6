namespace Cmaes.Benchmarks.Spaces;

/// <summary>
/// The four test functions of CatCMA with Margin (Hamano et al. 2025), each with N reals in [−3, 3], N integers from −3 to 3 and N choices of five.
/// Every seed has its own optimum, off the centre, and its own order of the labels.
/// </summary>
internal sealed class MixedProblem
{
    private const int Categories = 5;

    private readonly string name;
    private readonly int n;
    private readonly Vec optimum;
    private readonly int[][] meanings;

    public MixedProblem(string name, int n, int seed)
    {
        (this.name, this.n) = (name, n);
        var random = RandomKey.FromSeed(seed).For("problem");

        // The reference runs start from 1 to 3 away from the optimum in each variable, and so does a search from the centre here.
        double Offset(int i) => (random.For("side").Uniform(i) < 0.5 ? -1 : 1) * (i < n ? 1 + 1.8 * random.Uniform(i) : 1 + Math.Floor(3 * random.Uniform(i)));
        optimum = Vec.Generate(2 * n, Offset);
        meanings = [.. Enumerable.Range(0, n).Select(i => Enumerable.Range(0, Categories).OrderBy(k => random.For(i).Uniform(k)).ToArray())];
    }

    public static IReadOnlyList<string> Names { get; } = ["SphereIntCOM", "EllipsoidIntCLO", "REllipsoidIntCLO", "MVProximity"];

    /// <summary>The reals, the integers, then the choices.</summary>
    public Space<double[]> Variables =>
        from x in Space.Vector("x", n, -3, 3)
        from z in Space.All(Enumerable.Range(0, n).Select(i => Space.Integer($"z{i}", -3, 3)))
        from k in Space.All(Enumerable.Range(0, n).Select(i => Space.Choice($"k{i}", Enumerable.Range(0, Categories))))
        select (double[])[.. x, .. z, .. k];

    public double Value(double[] point)
    {
        var (sum, isLeading) = (0.0, true);
        for (var i = 0; i < n; i++)
        {
            var (x, z, k) = (point[i] - optimum[i], point[n + i] - optimum[n + i], meanings[i][(int)point[2 * n + i]]);
            isLeading &= k == 0;
            sum += name switch
            {
                "SphereIntCOM" => x * x + z * z + (k == 0 ? 0 : 1),
                "EllipsoidIntCLO" => Weight(i) * x * x + Weight(n + i) * z * z + (isLeading ? 0 : 1),
                "REllipsoidIntCLO" => Weight(n + i) * x * x + Weight(i) * z * z + (isLeading ? 0 : 1),
                _ => Math.Pow(x / 3 - k / 5.0, 2) + Math.Pow(z / 3 - k / 5.0, 2) + k / 5.0,
            };
        }

        return sum;
    }

    private double Weight(int i) => Math.Pow(10, 6.0 * i / (2 * n - 1));
}
