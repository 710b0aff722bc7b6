using Cmaes.Functional;

namespace Calibration;

internal enum Cell
{
    Mono,
    Poly,
    ThinFilm,
}

internal sealed record Roof(double Facing, double Tilt, int Panels, double Soiling, Cell Cell);

/// <summary>A toy model of a solar roof at 34° south, through the daylight hours of five days spread over a dry season.</summary>
internal static class Simulator
{
    private const double Latitude = -34;
    private const double KilowattsPerPanel = 0.4;

    /// <summary>Stands in for a meter: the model's own output for a roof that the search is not told, with 20 W of noise.</summary>
    public static Vec Measured { get; } = Power(new(Facing: 352, Tilt: 41, Panels: 14, Soiling: 6e-4, Cell.Poly)) + 0.02 * RandomKey.FromSeed(1).Normals(45);

    /// <summary>The output in kW, hour by hour.</summary>
    public static Vec Power(Roof roof) =>
        Vec.From(from day in (int[])[0, 40, 80, 120, 160] from hour in Enumerable.Range(8, 9) select Power(roof, day, hour));

    private static double Power(Roof roof, int day, int hour)
    {
        var (declination, hourAngle) = (-23.4 * Cos(day * 360 / 365.0), 15.0 * (hour - 12));
        var up = Sin(Latitude) * Sin(declination) + Cos(Latitude) * Cos(declination) * Cos(hourAngle);
        var north = Cos(Latitude) * Sin(declination) - Sin(Latitude) * Cos(declination) * Cos(hourAngle);
        var east = -Cos(declination) * Sin(hourAngle);
        var light = Math.Max(0, up * Cos(roof.Tilt) + Sin(roof.Tilt) * (north * Cos(roof.Facing) + east * Sin(roof.Facing)));
        var lossPerDegree = roof.Cell switch { Cell.Mono => 0.0035, Cell.Poly => 0.005, _ => 0.002 };
        var degreesAbove25 = 30 * light + 15 * up - 12;
        return roof.Panels * KilowattsPerPanel * light * (1 - lossPerDegree * degreesAbove25) * Math.Exp(-roof.Soiling * day);
    }

    private static double Sin(double degrees) => double.SinPi(degrees / 180);

    private static double Cos(double degrees) => double.CosPi(degrees / 180);
}
