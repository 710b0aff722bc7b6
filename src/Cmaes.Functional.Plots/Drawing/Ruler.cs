using System.Globalization;

namespace Cmaes.Functional;

/// <summary>
/// One axis. It takes values to places between 0 and 1 and labels its own ticks, so that neither a range of 1e±300 nor the current culture reaches
/// ScottPlot's single-precision drawing.
/// </summary>
/// <param name="Low">The value at place 0, or its logarithm.</param>
/// <param name="High">The value at place 1, or its logarithm.</param>
/// <param name="IsLog">Whether the axis is logarithmic.</param>
internal sealed record Ruler(double Low, double High, bool IsLog = false)
{
    private const double Margin = 0.04;
    private const double Largest = 1e307;

    /// <summary>Whether it has no ticks, as its places have names.</summary>
    public bool IsBare { get; init; }

    public static Ruler Linear(IEnumerable<double> values)
    {
        var (low, high) = Extent(values.Select(value => Math.Clamp(value, -Largest, Largest)));
        var size = Math.Max(Math.Abs(low), Math.Abs(high));
        var pad = high > low ? Math.Max(Margin * (high - low), Math.Max(1e-13 * size, 1e-300)) : size > 1e-300 ? size / 10 : 1;
        return new(low - pad, high + pad);
    }

    /// <summary>At least a decade, around the positive values.</summary>
    public static Ruler Logarithmic(IEnumerable<double> values)
    {
        var (low, high) = Extent(values.Select(Math.Log10));
        var pad = Math.Max(Margin * (high - low), (1.1 - (high - low)) / 2);
        return new(low - pad, high + pad, IsLog: true);
    }

    /// <summary>NaN, which breaks a line, for a value that is not finite. On a logarithmic axis 0 lies on the lower edge.</summary>
    public double Place(double value) =>
        !double.IsFinite(value) ? double.NaN
        : IsLog && value == 0 ? 0.003
        : Math.Clamp(((IsLog ? Math.Log10(value) : value) - Low) / (High - Low), -1000, 1000);

    public double At(double place) => Low + place * (High - Low);

    /// <summary>Round values, about as many as asked for.</summary>
    public (double Place, string Label)[] Ticks(double count)
    {
        if (IsBare)
        {
            return [];
        }

        if (IsLog && High - Low < 2.2)
        {
            double[] values = [.. Multiples(1, Low - 1).SelectMany(power => (double[])[1, 2, 5], (power, digit) => digit * Math.Pow(10, power))];
            return [.. values.Where(value => value > 0 && Place(value) is >= 0 and <= 1).Select(value => (Place(value), Number(value, 1)))];
        }

        var step = RoundStep((High - Low) / Math.Max(count, 3));
        var ticks = Multiples(IsLog ? Math.Max(step, 1) : step, Low);
        var size = Math.Max(Math.Abs(Low), Math.Abs(High));
        var digits = Math.Clamp((int)Math.Log10(size / step) + 2, 2, 16);
        return [.. ticks.Select(tick => ((tick - Low) / (High - Low), IsLog ? PowerOfTen((int)tick) : Number(tick, digits, size)))];
    }

    /// <summary>A number with at most so many significant digits, and a true minus sign. Numbers given the same size have the same notation.</summary>
    public static string Number(double value, int digits, double? size = null)
    {
        var scientific = (value + 0).ToString($"0.{new string('#', digits - 1)}e0", CultureInfo.InvariantCulture);
        var text = value == 0 || (size ?? Math.Abs(value)) is >= 1e-3 and < 1e7
            ? double.Parse(scientific, CultureInfo.InvariantCulture).ToString("#,0.##################", CultureInfo.InvariantCulture)
            : scientific;
        return text.Replace('-', '−');
    }

    private static (double Low, double High) Extent(IEnumerable<double> values) =>
        values.Where(double.IsFinite).ToArray() is { Length: > 0 } finite ? (finite.Min(), finite.Max()) : (0, 0);

    private static double RoundStep(double rough)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        return unit * (rough / unit) switch { < 1.4 => 1, < 3.2 => 2, < 7 => 5, _ => 10 };
    }

    private static string PowerOfTen(int exponent) =>
        exponent switch
        {
            0 => "1",
            1 => "10",
            _ => "10" + string.Concat(exponent.ToString(CultureInfo.InvariantCulture).Select(sign => sign == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[sign - '0'])),
        };

    private IEnumerable<double> Multiples(double step, double from) =>
        Enumerable.Range(0, 200).Select(k => (Math.Ceiling(from / step) + k) * step).TakeWhile(tick => tick <= High).Distinct();
}
