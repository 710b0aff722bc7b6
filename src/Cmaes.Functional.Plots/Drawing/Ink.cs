using ScottPlot;

namespace Cmaes.Functional;

/// <summary>The colours. Those that must be told apart differ under the common kinds of colour blindness too.</summary>
internal static class Ink
{
    public static readonly Color Paper = Colors.White;
    public static readonly Color Text = new("#1f2933");
    public static readonly Color Muted = new("#616e7c");
    public static readonly Color Frame = new("#b4bdc7");
    public static readonly Color Grid = new("#e9ecf0");
    public static readonly Color Band = new Color("#5b7699").WithAlpha(0.07);
    public static readonly Color Blue = new("#0b5cad");
    public static readonly Color Sky = new("#5aa9dd");
    public static readonly Color Green = new("#009e73");
    public static readonly Color Orange = new("#e0660f");
    public static readonly Color Red = new("#c81e3c");
    public static readonly Color Failed = new("#c9c9c9");

    private static readonly Color[] Spectrum = [new("#4b2991"), new("#2166c4"), new("#12a0b8"), new("#2f9e55"), new("#c9a400"), new("#e8701a"), new("#c81e4b")];
    private static readonly Color[] Water = [new("#8dbbdb"), new("#cfe3f0"), Paper];
    private static readonly Color[] Fire = [new("#3b1a8f"), new("#8b1fa0"), new("#cf2f6f"), new("#ee6a2c"), new("#f5a300")];

    /// <summary>The colour of one of several lines.</summary>
    public static Color Line(int index, int count) => count <= 2 ? (index == 0 ? Blue : Orange) : Along(Spectrum, index / (count - 1.0));

    /// <summary>The colour of a moment between the start, 0, and the end, 1.</summary>
    public static Color Time(double part) => Along(Fire, part);

    /// <summary>The tint of a landscape between its best values, 0, and the paper, 1.</summary>
    public static Color Ground(double shade) => Along(Water, shade);

    private static Color Along(Color[] stops, double part)
    {
        var place = Math.Clamp(part, 0, 1) * (stops.Length - 1);
        var left = Math.Min((int)place, stops.Length - 2);
        return stops[left].MixedWith(stops[left + 1], place - left);
    }
}
