using static System.Math;
using Point = System.ReadOnlySpan<double>;

namespace Cmaes.Benchmarks.Constraints;

/// <summary>
/// The 24 problems of CEC 2006 (Liang et al. 2006). The formulas and bounds were read from pagmo's version of the suite, and each optimum is
/// the value at the best point that it lists.
/// </summary>
internal static class CecSuite
{
    public static IReadOnlyList<CecProblem> All { get; } =
    [
        new("G01", -15, Vec.Filled(13, 0), [1, 1, 1, 1, 1, 1, 1, 1, 1, 100, 100, 100, 1], G01),
        new("G02", -0.80361910412559, Vec.Filled(20, 0), Vec.Filled(20, 10), G02),
        G03(10),
        new("G04", -30665.5386717834, [78, 33, 27, 27, 27], [102, 45, 45, 45, 45], G04),
        new("G05", 5126.4967140071, [0, 0, -0.55, -0.55], [1200, 1200, 0.55, 0.55], G05, Equalities: 3),
        new("G06", -6961.81387558015, [13, 0], [100, 100], G06),
        new("G07", 24.30620906818, Vec.Filled(10, -10), Vec.Filled(10, 10), G07),
        new("G08", -0.0958250414180359, [0, 0], [10, 10], G08),
        new("G09", 680.630057374402, Vec.Filled(7, -10), Vec.Filled(7, 10), G09),
        new("G10", 7049.24802052867, [100, 1e3, 1e3, 10, 10, 10, 10, 10], [1e4, 1e4, 1e4, 1e3, 1e3, 1e3, 1e3, 1e3], G10),
        new("G11", 0.7499, [-1, -1], [1, 1], x => new(Sq(x[0]) + Sq(x[1] - 1), [x[1] - Sq(x[0])]), Equalities: 1),
        new("G12", -1, [0, 0, 0], [10, 10, 10], G12),
        new("G13", 0.053941514041898, [-2.3, -2.3, -3.2, -3.2, -3.2], [2.3, 2.3, 3.2, 3.2, 3.2], G13, Equalities: 3),
        new("G14", -47.7648884594915, Vec.Filled(10, 0), Vec.Filled(10, 10), G14, Equalities: 3),
        new("G15", 961.715022289961, [0, 0, 0], [10, 10, 10], G15, Equalities: 2),
        new("G16", -1.90515525853479, [704.4148, 68.6, 0, 193, 25], [906.3855, 288.88, 134.75, 287.0966, 84.1988], G16),
        new("G17", 8853.53967480648, [0, 0, 340, 340, -1000, 0], [400, 1000, 420, 420, 1000, 0.5236], G17, Equalities: 4),
        new("G18", -0.866025403784439, [.. Vec.Filled(8, -10), 0], [.. Vec.Filled(8, 10), 20], G18),
        new("G19", 32.6555929502463, Vec.Filled(15, 0), Vec.Filled(15, 10), G19),
        new("G20", 0.2049794002, Vec.Filled(24, 0), Vec.Filled(24, 10), G20, Equalities: 14),
        new("G21", 193.724510070035, [0, 0, 0, 100, 6.3, 5.9, 4.5], [1000, 40, 40, 300, 6.7, 6.4, 6.25], G21, Equalities: 5),
        new(
            "G22",
            236.430975504001,
            [0, 0, 0, 0, 0, 0, 0, 100, 100, 100.01, 100, 100, 0, 0, 0, 0.01, 0.01, .. Vec.Filled(5, -4.7)],
            [2e4, 1e6, 1e6, 1e6, 4e7, 4e7, 4e7, 299.99, 399.99, 300, 400, 600, 500, 500, 500, 300, 400, .. Vec.Filled(5, 6.25)],
            G22,
            Equalities: 19),
        new("G23", -400.0551, [.. Vec.Filled(8, 0), 0.01], [300, 300, 100, 200, 100, 300, 100, 200, 0.03], G23, Equalities: 4),
        new("G24", -5.50801327159536, [0, 0], [3, 4], G24),
    ];

    public static CecProblem Named(string name) => All.Single(problem => problem.Name == name);

    /// <summary>G03 in any dimension. Its optimum lies on the largest sphere that the tolerance allows.</summary>
    public static CecProblem G03(int n) => new(
        "G03",
        -Pow(1 + CecProblem.Tolerance, n / 2.0),
        Vec.Filled(n, 0),
        Vec.Filled(n, 1),
        x => new(-Product(x, xi => Sqrt(n) * xi), [Dot(x, x) - 1]),
        Equalities: 1);

    private static Outcome G01(Point x) => new(
        5 * (Sum(x[..4]) - Dot(x[..4], x[..4])) - Sum(x[4..]),
        [
            2 * (x[0] + x[1]) + x[9] + x[10] - 10, 2 * (x[0] + x[2]) + x[9] + x[11] - 10, 2 * (x[1] + x[2]) + x[10] + x[11] - 10,
            x[9] - 8 * x[0], x[10] - 8 * x[1], x[11] - 8 * x[2],
            x[9] - 2 * x[3] - x[4], x[10] - 2 * x[5] - x[6], x[11] - 2 * x[7] - x[8],
        ]);

    private static Outcome G02(Point x)
    {
        var bumps = Vec.Of(x).Sum(xi => Sq(Sq(Cos(xi)))) - 2 * Product(x, xi => Sq(Cos(xi)));
        var distance = Sqrt(Vec.Of(x).Select((xi, i) => (i + 1) * xi * xi).Sum());
        return new(-Abs(bumps / distance), [0.75 - Product(x, xi => xi), Sum(x) - 7.5 * x.Length]);
    }

    private static Outcome G04(Point x)
    {
        var u = 85.334407 + 0.0056858 * x[1] * x[4] + 0.0006262 * x[0] * x[3] - 0.0022053 * x[2] * x[4];
        var v = 80.51249 + 0.0071317 * x[1] * x[4] + 0.0029955 * x[0] * x[1] + 0.0021813 * Sq(x[2]);
        var w = 9.300961 + 0.0047026 * x[2] * x[4] + 0.0012547 * x[0] * x[2] + 0.0019085 * x[2] * x[3];
        return new(
            5.3578547 * Sq(x[2]) + 0.8356891 * x[0] * x[4] + 37.293239 * x[0] - 40792.141,
            [.. Between(0, u, 92), .. Between(90, v, 110), .. Between(20, w, 25)]);
    }

    private static Outcome G05(Point x)
    {
        static double Flows(double a, double b) => 1000 * (Sin(a - 0.25) + Sin(b - 0.25));
        return new(
            3 * x[0] + 1e-6 * Cube(x[0]) + 2 * x[1] + 2e-6 / 3 * Cube(x[1]),
            [
                .. Between(-0.55, x[3] - x[2], 0.55),
                Flows(-x[2], -x[3]) + 894.8 - x[0], Flows(x[2], x[2] - x[3]) + 894.8 - x[1], Flows(x[3], x[3] - x[2]) + 1294.8,
            ]);
    }

    private static Outcome G06(Point x) =>
        new(Cube(x[0] - 10) + Cube(x[1] - 20), [100 - Sq(x[0] - 5) - Sq(x[1] - 5), Sq(x[0] - 6) + Sq(x[1] - 5) - 82.81]);

    private static Outcome G07(Point x) => new(
        Sq(x[0]) + Sq(x[1]) + x[0] * x[1] - 14 * x[0] - 16 * x[1] + Sq(x[2] - 10) + 4 * Sq(x[3] - 5) + Sq(x[4] - 3)
            + 2 * Sq(x[5] - 1) + 5 * Sq(x[6]) + 7 * Sq(x[7] - 11) + 2 * Sq(x[8] - 10) + Sq(x[9] - 7) + 45,
        [
            4 * x[0] + 5 * x[1] - 3 * x[6] + 9 * x[7] - 105,
            10 * x[0] - 8 * x[1] - 17 * x[6] + 2 * x[7],
            -8 * x[0] + 2 * x[1] + 5 * x[8] - 2 * x[9] - 12,
            3 * Sq(x[0] - 2) + 4 * Sq(x[1] - 3) + 2 * Sq(x[2]) - 7 * x[3] - 120,
            5 * Sq(x[0]) + 8 * x[1] + Sq(x[2] - 6) - 2 * x[3] - 40,
            Sq(x[0]) + 2 * Sq(x[1] - 2) - 2 * x[0] * x[1] + 14 * x[4] - 6 * x[5],
            0.5 * Sq(x[0] - 8) + 2 * Sq(x[1] - 4) + 3 * Sq(x[4]) - x[5] - 30,
            -3 * x[0] + 6 * x[1] + 12 * Sq(x[8] - 8) - 7 * x[9],
        ]);

    private static Outcome G08(Point x) => new(
        -Cube(Sin(Tau * x[0]) / x[0]) * Sin(Tau * x[1]) / (x[0] + x[1]),
        [Sq(x[0]) - x[1] + 1, 1 - x[0] + Sq(x[1] - 4)]);

    private static Outcome G09(Point x) => new(
        Sq(x[0] - 10) + 5 * Sq(x[1] - 12) + Sq(Sq(x[2])) + 3 * Sq(x[3] - 11) + 10 * Sq(Cube(x[4])) + 7 * Sq(x[5]) + Sq(Sq(x[6]))
            - 4 * x[5] * x[6] - 10 * x[5] - 8 * x[6],
        [
            2 * Sq(x[0]) + 3 * Sq(Sq(x[1])) + x[2] + 4 * Sq(x[3]) + 5 * x[4] - 127,
            7 * x[0] + 3 * x[1] + 10 * Sq(x[2]) + x[3] - x[4] - 282,
            23 * x[0] + Sq(x[1]) + 6 * Sq(x[5]) - 8 * x[6] - 196,
            4 * Sq(x[0]) + Sq(x[1]) - 3 * x[0] * x[1] + 2 * Sq(x[2]) + 5 * x[5] - 11 * x[6],
        ]);

    private static Outcome G10(Point x) => new(
        Sum(x[..3]),
        [
            (x[3] + x[5]) / 400 - 1, (x[4] + x[6] - x[3]) / 400 - 1, (x[7] - x[4]) / 100 - 1,
            x[0] * (100 - x[5]) + 833.33252 * x[3] - 83333.333,
            x[1] * (x[3] - x[6]) + 1250 * (x[4] - x[3]),
            x[2] * (x[4] - x[7]) + 2500 * (500 - x[4]),
        ]);

    // The feasible ground is a ball around each of the 729 whole points from 1 to 9, so the nearest one decides.
    private static Outcome G12(Point x) =>
        new(Vec.Of(x).Sum(xi => Sq(xi - 5)) / 100 - 1, [Vec.Of(x).Sum(xi => Sq(xi - Clamp(Round(xi), 1, 9))) - 0.0625]);

    private static Outcome G13(Point x) =>
        new(Exp(Product(x, xi => xi)), [Dot(x, x) - 10, x[1] * x[2] - 5 * x[3] * x[4], Cube(x[0]) + Cube(x[1]) + 1]);

    private static Outcome G14(Point x)
    {
        Vec energies = [-6.089, -17.164, -34.054, -5.914, -24.721, -14.986, -24.1, -10.708, -26.662, -22.179];
        var total = Sum(x);
        return new(
            Dot(x, energies) + Vec.Of(x).Sum(xi => xi * Log(xi / total)),
            [x[0] + 2 * x[1] + 2 * x[2] + x[5] + x[9] - 2, x[3] + 2 * x[4] + x[5] + x[6] - 1, x[2] + x[6] + x[7] + 2 * x[8] + x[9] - 1]);
    }

    private static Outcome G15(Point x) =>
        new(1000 - Dot(x, x) - Sq(x[1]) - x[0] * (x[1] + x[2]), [Dot(x, x) - 25, Dot(x, [8, 14, 7]) - 56]);

    private static Outcome G16(Point x)
    {
        var y1 = x[1] + x[2] + 41.6;
        var y2 = 12 + 12.5 / (0.024 * x[3] - 4.62);
        var y3 = x[0] * (0.0003535 * x[0] + 0.5311 + 0.08705 * y2) / (78 + x[0] * (0.052 + 0.002377 * y2));
        var y4 = 19 * y3;
        var c4 = 0.04782 * (x[0] - y3) + 0.1956 * Sq(x[0] - y3) / x[1] + 0.6376 * y4 + 1.594 * y3;
        var y5 = (x[0] - y3 - y4) * (0.95 - c4 / (100 * x[1]));
        var y6 = x[0] - y3 - y4 - y5;
        var y7 = 0.995 * (y4 + y5) / y1;
        var y8 = 0.995 * (y4 + y5) / 3798;
        var y9 = 0.321 * y1 + 96.82 / (y7 * (1 - 0.0663 / y8) - 0.3153);
        var y10 = 2.29 * y3 + 1.258 * y4 + 1.29 * y5 + 1.71 * y6;
        var y11 = 1.71 * x[0] + 0.58 * y3 - 0.452 * y4;
        var c12 = 0.995 * y10 + 1998;
        var y12 = x[0] * (12.3 / 752.3 + 1.75 * 0.995 * y2 / c12);
        var y13 = c12 - 1.75 * y2;
        var y14 = 3623 + 64.4 * x[1] + 58.4 * x[2] + 146312 / (y9 + x[4]);
        var y15 = y13 / (0.995 * y10 + 60.8 * x[1] + 48 * x[3] - 0.1121 * y14 - 5095);
        var y16 = 148000 + 40 * y13 - y15 * (331000 + 61 * y13);
        var y17 = 14130000 - 1328 * y10 - 531 * y11 + (2324 * y10 - 28740000 * y2) / c12;
        return new(
            0.1365 + 0.004324 * y5 + 0.0321 * y12 + 2.358e-5 * y13 + 1.17e-4 * y14 + 1.502e-6 * y16 - 5.843e-7 * y17
                + 1e-4 * y13 * (1 / y15 - 1 / 0.52) / (1.104 - 0.72 * y15) + 37.48 * y2 / c12,
            [
                0.28 / 0.72 * y5 - y4, x[2] - 1.5 * x[1], 3496 * y2 / c12 - 21, 110.6 + y1 - 62212 / (y9 + x[4]),
                .. Between(213.1, y1, 405.23), .. Between(17.505, y2, 1053.6667), .. Between(11.275, y3, 35.03),
                .. Between(214.228, y4, 665.585), .. Between(7.458, y5, 584.463), .. Between(0.961, y6, 265.916),
                .. Between(1.612, y7, 7.046), .. Between(0.146, y8, 0.222), .. Between(107.99, y9, 273.366),
                .. Between(922.693, y10, 1286.105), .. Between(926.832, y11, 1444.046), .. Between(18.766, y12, 537.141),
                .. Between(1072.163, y13, 3247.039), .. Between(8961.448, y14, 26844.086), .. Between(0.063, y15, 0.386),
                .. Between(71084.33, y16, 140000), .. Between(2802713, y17, 12146108),
            ]);
    }

    // The rates are chosen by x₁ and x₂ but charged on the powers that those must equal, which is what gives the best value known.
    private static Outcome G17(Point x)
    {
        var coupling = x[2] * x[3];
        double Power(Func<double, double> wave, double voltage, double angle) =>
            (0.90798 * Sq(voltage) * wave(1.47588) - coupling * wave(1.48477 + angle)) / 131.078;
        var first = 300 + Power(Cos, x[2], -x[5]);
        var second = Power(Cos, x[3], x[5]);
        return new(
            (x[0] < 300 ? 30 : 31) * first + (x[1] < 100 ? 28 : x[1] < 200 ? 29 : 30) * second,
            [first - x[0], second - x[1], Power(Sin, x[3], x[5]) - x[4], 200 + Power(Sin, x[2], -x[5])]);
    }

    // A hexagon of the largest area among those whose corners are at most 1 apart.
    private static Outcome G18(Point x)
    {
        static double Beyond(double across, double up) => Sq(across) + Sq(up) - 1;
        Vec triangles = [x[0] * x[3] - x[1] * x[2], x[2] * x[8], -x[4] * x[8], x[4] * x[7] - x[5] * x[6]];
        return new(
            -Sum(triangles) / 2,
            [
                Beyond(x[2], x[3]), Beyond(0, x[8]), Beyond(x[4], x[5]), Beyond(x[0], x[1] - x[8]), Beyond(x[0] - x[4], x[1] - x[5]),
                Beyond(x[0] - x[6], x[1] - x[7]), Beyond(x[2] - x[4], x[3] - x[5]), Beyond(x[2] - x[6], x[3] - x[7]),
                Beyond(x[6], x[7] - x[8]), .. -triangles,
            ]);
    }

    private static Outcome G19(Point x)
    {
        Vec[] a =
        [
            [-16, 0, -3.5, 0, 0, 2, -1, -1, 1, 1], [2, -2, 0, -2, -9, 0, -1, -2, 2, 1], [0, 0, 2, 0, -2, -4, -1, -3, 3, 1],
            [1, 0.4, 0, -4, 1, 0, -1, -2, 4, 1], [0, 2, 0, -1, -2.8, 0, -1, -1, 5, 1],
        ];
        Vec b = [-40, -2, -0.25, -4, -4, -1, -40, -60, 5, 1];
        Vec[] c = [[30, -20, -10, 32, -10], [-20, 39, -6, -31, 32], [-10, -6, 10, -6, -10], [32, -31, -6, 39, -20], [-10, 32, -10, -20, 30]];
        Vec d = [4, 8, 10, 6, 2];
        Vec e = [-15, -27, -36, -18, -12];
        var u = Vec.Of(x[..10]);
        var v = Vec.Of(x[10..]);
        return new(
            Enumerable.Range(0, 5).Sum(j => v[j] * Dot(c[j], v) + 2 * d[j] * Cube(v[j])) - Dot(b, u),
            Vec.Generate(5, j => Dot(a[j], u) - 2 * Dot(c[j], v) - 3 * d[j] * Sq(v[j]) - e[j]));
    }

    private static Outcome G20(Point x)
    {
        Vec a = [0.0693, 0.0577, 0.05, 0.2, 0.26, 0.55, 0.06, 0.1, 0.12, 0.18, 0.1, 0.09];
        Vec b = [44.094, 58.12, 58.12, 137.4, 120.9, 170.9, 62.501, 84.94, 133.425, 82.507, 46.07, 60.097];
        Vec c = [123.7, 31.7, 45.7, 14.7, 84.7, 27.7, 49.7, 7.1, 2.1, 17.7, 0.85, 0.64];
        Vec d = [31.244, 36.12, 34.784, 92.7, 82.7, 91.6, 56.708, 82.7, 80.8, 64.517, 49.4, 49.1];
        (int Index, double E)[] pairs = [(0, 0.1), (1, 0.3), (2, 0.4), (6, 0.3), (7, 0.6), (8, 0.3)];
        var u = Vec.Of(x[..12]);
        var v = Vec.Of(x[12..]);
        var total = Sum(x);
        var uOverB = Dot(u, b.Map(bi => 1 / bi));
        var vOverB = Dot(v, b.Map(bi => 1 / bi));
        return new(
            Dot(a, u + v),
            [
                .. pairs.Select(pair => (u[pair.Index] + v[pair.Index]) / (total + pair.E)),
                .. Vec.Generate(12, i => (v[i] / vOverB - c[i] * u[i] / (40 * uOverB)) / b[i]),
                total - 1,
                Dot(u, d.Map(di => 1 / di)) + 0.7302 * 530 * 14.7 / 40 * vOverB - 1.671,
            ]);
    }

    private static Outcome G21(Point x) => new(
        x[0],
        [
            35 * (Pow(x[1], 0.6) + Pow(x[2], 0.6)) - x[0],
            (x[3] - 300) * (x[2] - 25 * (x[4] - x[5])),
            (x[3] - 100) * (155.365 - x[1] - 25 * x[6]),
            Log(900 - x[3]) - x[4], Log(300 + x[3]) - x[5], Log(700 - 2 * x[3]) - x[6],
        ]);

    private static Outcome G22(Point x) => new(
        x[0],
        [
            Pow(x[1], 0.6) + Pow(x[2], 0.6) + Pow(x[3], 0.6) - x[0],
            x[4] - 1e5 * (x[7] - 100), x[5] - 1e5 * (x[8] - x[7]), x[6] - 1e5 * (500 - x[8]),
            x[4] - 1e5 * (330 - x[9]), x[5] - 1e5 * (440 - x[10]), x[6] - 1e5 * (660 - x[11]),
            x[4] - 120 * x[1] * x[12], x[5] - 80 * x[2] * x[13], x[6] - 40 * x[3] * x[14],
            x[7] - x[10] + x[15], x[8] - x[11] + x[16],
            Log(x[9] - 100) - x[17], Log(300 - x[7]) - x[18], Log(x[15]) - x[19], Log(400 - x[8]) - x[20], Log(x[16]) - x[21],
            400 - x[7] - x[9] + x[12] * (x[17] - x[18]),
            400 + x[7] - x[8] - x[10] + x[13] * (x[19] - x[20]),
            100 + x[8] - x[11] + x[14] * (x[21] - 4.60517),
        ]);

    private static Outcome G23(Point x) => new(
        Dot(x, [6, 16, 0, 0, -9, 10, 10, -15, 0]),
        [
            x[8] * x[2] + 0.02 * x[5] - 0.025 * x[4], x[8] * x[3] + 0.02 * x[6] - 0.015 * x[7],
            x[0] + x[1] - x[2] - x[3], 0.03 * x[0] + 0.01 * x[1] - x[8] * (x[2] + x[3]), x[2] + x[5] - x[4], x[3] + x[6] - x[7],
        ]);

    private static Outcome G24(Point x) =>
        new(-x[0] - x[1], [x[1] - 2 - 2 * Sq(x[0] * (x[0] - 2)), x[1] - 4 * Sq((x[0] - 1) * (x[0] - 3))]);

    private static Vec Between(double least, double value, double most) => [least - value, value - most];

    private static double Sq(double x) => x * x;

    private static double Cube(double x) => x * x * x;

    private static double Sum(Point x) => Vec.Of(x).Sum();

    private static double Dot(Point x, Point y) => Vec.Of(x).Dot(Vec.Of(y));

    private static double Product(Point x, Func<double, double> factor) => Vec.Of(x).Aggregate(1.0, (product, xi) => product * factor(xi));
}
