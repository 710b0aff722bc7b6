namespace Cmaes.Properties.Combinators;

/// <summary>A problem of the CEC 2006 competition on constrained optimisation (Liang et al. 2006).</summary>
internal sealed record Cec2006(double Optimum, Vec Lower, Vec Upper, Objective Objective, Objective[] Constraints)
{
    public static IReadOnlyDictionary<string, Cec2006> All { get; } = new Dictionary<string, Cec2006>
    {
        ["G04"] = new(
            -30665.5386717834,
            [78, 33, 27, 27, 27],
            [102, 45, 45, 45, 45],
            x => 5.3578547 * x[2] * x[2] + 0.8356891 * x[0] * x[4] + 37.293239 * x[0] - 40792.141,
            [x => U(x) - 92, x => -U(x), x => V(x) - 110, x => 90 - V(x), x => W(x) - 25, x => 20 - W(x)]),
        ["G06"] = new(
            -6961.81387558015,
            [13, 0],
            [100, 100],
            x => Square(x[0] - 10) * (x[0] - 10) + Square(x[1] - 20) * (x[1] - 20),
            [x => 100 - Square(x[0] - 5) - Square(x[1] - 5), x => Square(x[0] - 6) + Square(x[1] - 5) - 82.81]),
        ["G07"] = new(
            24.30620906818,
            Vec.Filled(10, -10),
            Vec.Filled(10, 10),
            x => Square(x[0]) + Square(x[1]) + x[0] * x[1] - 14 * x[0] - 16 * x[1] + Square(x[2] - 10) + 4 * Square(x[3] - 5) + Square(x[4] - 3)
                + 2 * Square(x[5] - 1) + 5 * Square(x[6]) + 7 * Square(x[7] - 11) + 2 * Square(x[8] - 10) + Square(x[9] - 7) + 45,
            [
                x => -105 + 4 * x[0] + 5 * x[1] - 3 * x[6] + 9 * x[7],
                x => 10 * x[0] - 8 * x[1] - 17 * x[6] + 2 * x[7],
                x => -8 * x[0] + 2 * x[1] + 5 * x[8] - 2 * x[9] - 12,
                x => 3 * Square(x[0] - 2) + 4 * Square(x[1] - 3) + 2 * Square(x[2]) - 7 * x[3] - 120,
                x => 5 * Square(x[0]) + 8 * x[1] + Square(x[2] - 6) - 2 * x[3] - 40,
                x => Square(x[0]) + 2 * Square(x[1] - 2) - 2 * x[0] * x[1] + 14 * x[4] - 6 * x[5],
                x => 0.5 * Square(x[0] - 8) + 2 * Square(x[1] - 4) + 3 * Square(x[4]) - x[5] - 30,
                x => -3 * x[0] + 6 * x[1] + 12 * Square(x[8] - 8) - 7 * x[9],
            ]),
        ["G09"] = new(
            680.630057374402,
            Vec.Filled(7, -10),
            Vec.Filled(7, 10),
            x => Square(x[0] - 10) + 5 * Square(x[1] - 12) + Square(Square(x[2])) + 3 * Square(x[3] - 11) + 10 * Square(x[4] * x[4] * x[4]) + 7 * Square(x[5])
                + Square(Square(x[6])) - 4 * x[5] * x[6] - 10 * x[5] - 8 * x[6],
            [
                x => -127 + 2 * Square(x[0]) + 3 * Square(Square(x[1])) + x[2] + 4 * Square(x[3]) + 5 * x[4],
                x => -282 + 7 * x[0] + 3 * x[1] + 10 * Square(x[2]) + x[3] - x[4],
                x => -196 + 23 * x[0] + Square(x[1]) + 6 * Square(x[5]) - 8 * x[6],
                x => 4 * Square(x[0]) + Square(x[1]) - 3 * x[0] * x[1] + 2 * Square(x[2]) + 5 * x[5] - 11 * x[6],
            ]),
    };

    /// <summary>Whether a point satisfies the bounds and constraints, and is within a relative 1e-4 of the optimal value.</summary>
    public bool IsSolvedBy(Vec x) =>
        Constraints.All(g => g(x) <= 0)
        && x.Select((xi, i) => xi >= Lower[i] && xi <= Upper[i]).All(inside => inside)
        && Objective(x) <= Optimum + 1e-4 * Math.Abs(Optimum);

    private static double Square(double x) => x * x;

    private static double U(ReadOnlySpan<double> x) => 85.334407 + 0.0056858 * x[1] * x[4] + 0.0006262 * x[0] * x[3] - 0.0022053 * x[2] * x[4];

    private static double V(ReadOnlySpan<double> x) => 80.51249 + 0.0071317 * x[1] * x[4] + 0.0029955 * x[0] * x[1] + 0.0021813 * x[2] * x[2];

    private static double W(ReadOnlySpan<double> x) => 9.300961 + 0.0047026 * x[2] * x[4] + 0.0012547 * x[0] * x[2] + 0.0019085 * x[2] * x[3];
}
