using static System.Math;

namespace Cmaes.Benchmarks.Auto;

/// <summary>A problem with its usual start and its least value.</summary>
internal sealed record Classic(string Kind, string Name, Vec Start, Func<double[], double> Function, double Optimum = 0);

/// <summary>
/// Problems that no constant was tuned on. The smooth ones are from Moré, Garbow and Hillstrom (1981) and the kinked ones from Haarala, Miettinen and
/// Mäkelä (2004), both written down from memory. The stepped ones round the variables or the value of such a function.
/// </summary>
internal static class Collection
{
    public static IEnumerable<Classic> Of(int n) => [.. Smooth(n), .. Kinked(n), .. Stepped(n)];

    private static IEnumerable<Classic> Smooth(int n)
    {
        Classic Of(string name, Vec start, Func<double[], double> f) => new("smooth", name, start, f);
        yield return Of("Beale", [1, 1], x => Squares(3, i => (i == 0 ? 1.5 : i == 1 ? 2.25 : 2.625) - x[0] * (1 - Pow(x[1], i + 1))));
        yield return Of("helical valley", [-1, 0, 0], Helix);
        yield return Of("Box", [0, 10, 20], x => Squares(10, i => Box(x, 0.1 * (i + 1))));
        yield return Of("Wood", [-3, -1, -3, -1], Wood);
        yield return Of("extended Powell", Vec.Generate(n / 4 * 4, i => (i % 4) switch { 0 => 3, 1 => -1, 2 => 0, _ => 1 }), Powell);
        yield return Of("variably dimensioned", Vec.Generate(n, i => 1 - (i + 1.0) / n), Variable);
        yield return Of("boundary value", Vec.Generate(n, i => (i + 1.0) / (n + 1) * ((i + 1.0) / (n + 1) - 1)), Boundary);
        yield return Of(
            "Broyden tridiagonal", Vec.Filled(n, -1), x => Squares(n, i => (3 - 2 * x[i]) * x[i] - At(x, i - 1) - 2 * At(x, i + 1) + 1));
        yield return Of("Brown almost linear", Vec.Filled(n, 0.5), x => Squares(n, i => i < n - 1 ? x[i] + x.Sum() - n - 1 : x.Aggregate((a, b) => a * b) - 1));
    }

    private static IEnumerable<Classic> Kinked(int n)
    {
        Classic Of(string name, Vec start, Func<double[], double> f, double optimum = 0) => new("kinked", name, start, f, optimum);
        var crescent = Vec.Generate(n, i => i % 2 == 0 ? -1.5 : 2);
        yield return Of("MAXQ", Vec.Generate(n, i => i < n / 2 ? i + 1 : -(i + 1)), x => x.Max(Square));
        yield return Of("MXHILB", Vec.Filled(n, 1), x => Enumerable.Range(0, n).Max(i => Abs(Sum(n, j => x[j] / (i + j + 1)))));
        yield return Of(
            "chained LQ", Vec.Filled(n, -0.5), x => Chain(x, (a, b) => -a - b + Max(0, a * a + b * b - 1)), -(n - 1) * Sqrt(2));
        yield return Of("chained CB3 I", Vec.Filled(n, 2), x => Chain(x, (a, b) => Cb3.Max(piece => piece(a, b))), 2 * (n - 1));
        yield return Of("chained CB3 II", Vec.Filled(n, 2), x => Cb3.Max(piece => Chain(x, piece)), 2 * (n - 1));
        yield return Of("active faces", Vec.Filled(n, 1), x => Log(1 + Max(Abs(x.Sum()), x.Max(Abs))));
        yield return Of("Brown 2", Vec.Generate(n, i => i % 2 == 0 ? -1 : 1), x => Chain(x, (a, b) => Pow(Abs(a), b * b + 1) + Pow(Abs(b), a * a + 1)));
        yield return Of("chained crescent I", crescent, x => Crescent.Max(piece => Chain(x, piece)));
        yield return Of("chained crescent II", crescent, x => Chain(x, (a, b) => Crescent.Max(piece => piece(a, b))));
    }

    private static IEnumerable<Classic> Stepped(int n)
    {
        Classic Of(string name, Func<double[], double> f) => new("stepped", name, Vec.Generate(n, i => 4 - 0.7 * (i % 4)), f);
        static double[] Grid(double[] x, double cells) => [.. x.Select((value, i) => Round(cells * (value - 0.37 * (i % 3))) / cells)];
        yield return Of("sum of stairs", x => Grid(x, 10).Select((value, i) => (i + 1) * Abs(value)).Sum());
        yield return Of("highest stair", x => Grid(x, 10).Max(Abs));
        yield return Of("partial sums on a grid", x => Squares(n, i => Grid(x, 100).Take(i + 1).Sum()));
        yield return Of("Powell to 3 decimals", x => Round(Powell(x[..(n / 4 * 4)]), 3));
        yield return Of("variably dimensioned, whole", x => Floor(Variable(x)));
        yield return Of("count of digits", x => Max(0, Ceiling(4 * Log10(1e6 * Squares(n, i => x[i] - At(x, i + 1) / 2)))));
    }

    private static Func<double, double, double>[] Cb3 { get; } =
        [(a, b) => Pow(a, 4) + b * b, (a, b) => Square(2 - a) + Square(2 - b), (a, b) => 2 * Exp(b - a)];

    private static Func<double, double, double>[] Crescent { get; } =
        [(a, b) => a * a + Square(b - 1) + b - 1, (a, b) => -a * a - Square(b - 1) + b + 1];

    private static double Helix(double[] x)
    {
        var turn = Atan(x[1] / x[0]) / (2 * PI) + (x[0] < 0 ? 0.5 : 0);
        return 100 * (Square(x[2] - 10 * turn) + Square(Sqrt(x[0] * x[0] + x[1] * x[1]) - 1)) + x[2] * x[2];
    }

    private static double Box(double[] x, double t) => Exp(-t * x[0]) - Exp(-t * x[1]) - x[2] * (Exp(-t) - Exp(-10 * t));

    private static double Wood(double[] x) =>
        100 * Square(x[1] - x[0] * x[0]) + Square(1 - x[0]) + 90 * Square(x[3] - x[2] * x[2]) + Square(1 - x[2])
        + 10 * Square(x[1] + x[3] - 2) + 0.1 * Square(x[1] - x[3]);

    private static double Powell(double[] x) =>
        x.Chunk(4).Sum(v => Square(v[0] + 10 * v[1]) + 5 * Square(v[2] - v[3]) + Pow(v[1] - 2 * v[2], 4) + 10 * Pow(v[0] - v[3], 4));

    private static double Variable(double[] x)
    {
        var moment = Square(Sum(x.Length, i => (i + 1) * (x[i] - 1)));
        return Squares(x.Length, i => x[i] - 1) + moment + Square(moment);
    }

    private static double Boundary(double[] x)
    {
        var h = 1.0 / (x.Length + 1);
        return Squares(x.Length, i => 2 * x[i] - At(x, i - 1) - At(x, i + 1) + h * h * Pow(x[i] + (i + 1) * h + 1, 3) / 2);
    }

    private static double At(double[] x, int i) => x.ElementAtOrDefault(i);

    private static double Square(double x) => x * x;

    private static double Sum(int count, Func<int, double> term) => Enumerable.Range(0, count).Sum(term);

    private static double Squares(int count, Func<int, double> term) => Sum(count, i => Square(term(i)));

    private static double Chain(double[] x, Func<double, double, double> link) => Sum(x.Length - 1, i => link(x[i], x[i + 1]));
}
