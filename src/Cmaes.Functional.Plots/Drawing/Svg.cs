using System.Xml.Linq;
using SkiaSharp;

namespace Cmaes.Functional;

/// <summary>A line of text that the viewer of an SVG is to set. Skia would keep only the letters that its own font has, and unjoined.</summary>
internal sealed record Caption(string Text, SKPoint At, SKTextAlign Align, float Size, SKColor Color);

internal static class Svg
{
    private const string OtherFonts = "Helvetica, Arial, sans-serif";

    /// <summary>Skia's SVG with a view box, so that it scales in a page, and with its font, or another sans-serif where a viewer ignores that.</summary>
    public static string Finished(string drawn, int width, int height, IEnumerable<Caption> captions)
    {
        var root = XElement.Parse(drawn);
        root.SetAttributeValue("viewBox", Invariant($"0 0 {width} {height}"));
        foreach (var family in root.Descendants().Attributes("font-family"))
        {
            family.Value += $", {OtherFonts}";
        }

        root.Add(captions.Select(caption => Element(root.Name.Namespace, caption)));
        root.AddFirst(new XElement(
            root.Name.Namespace + "style",
            $"@font-face {{ font-family: Inter; src: url(data:font/otf;base64,{Convert.ToBase64String(Lettering.FontFile)}); }}"));
        return root.ToString();
    }

    private static XElement Element(XNamespace svg, Caption caption)
    {
        var fromRight = ReadingOrder.IsRightToLeft(caption.Text);
        var anchor = caption.Align == SKTextAlign.Center ? "middle" : caption.Align == SKTextAlign.Right == fromRight ? "start" : "end";
        return new(
            svg + "text",
            new XAttribute("x", caption.At.X),
            new XAttribute("y", caption.At.Y),
            new XAttribute("fill", Invariant($"#{(uint)caption.Color & 0xFFFFFF:X6}")),
            new XAttribute("font-size", caption.Size),
            new XAttribute("font-family", OtherFonts),
            new XAttribute("direction", fromRight ? "rtl" : "ltr"),
            new XAttribute("text-anchor", anchor),
            caption.Text);
    }
}
