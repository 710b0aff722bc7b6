namespace TradeOff;

/// <summary>
/// A steel bar of 14 inches, welded to a wall, with 6,000 pounds on its end (Deb and Sundar 2006). The variables are in inches: the weld's
/// thickness h and length l, and the bar's height t and width b. Each constraint holds where it is at most 0.
/// </summary>
internal static class WeldedBeam
{
    private const double Load = 6000;

    public static double Cost(ReadOnlySpan<double> x) => 1.10471 * x[0] * x[0] * x[1] + 0.04811 * x[2] * x[3] * (14 + x[1]);

    public static double Deflection(ReadOnlySpan<double> x) => 2.1952 / (x[2] * x[2] * x[2] * x[3]);

    public static double Shear(ReadOnlySpan<double> x)
    {
        var (h, l, t) = (x[0], x[1], x[2]);
        var radius = Math.Sqrt((l * l + (h + t) * (h + t)) / 4);
        var direct = Load / (Math.Sqrt(2) * h * l);
        var torsional = Load * (14 + l / 2) * radius / (Math.Sqrt(2) * h * l * (l * l / 12 + (h + t) * (h + t) / 4));
        return Math.Sqrt(direct * direct + torsional * torsional + l * direct * torsional / radius) - 13_600;
    }

    public static double Bending(ReadOnlySpan<double> x) => 504_000 / (x[2] * x[2] * x[3]) - 30_000;

    public static double Buckling(ReadOnlySpan<double> x) => Load - 64_746.022 * (1 - 0.0282346 * x[2]) * x[2] * x[3] * x[3] * x[3];

    public static double WeldFits(ReadOnlySpan<double> x) => x[0] - x[3];
}
