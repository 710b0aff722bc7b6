using System.Xml.Linq;

namespace Cmaes.Functional;

internal static class Svg
{
    /// <summary>Skia's SVG with a view box, so that it scales in a page, and with its font, or another sans-serif where a viewer ignores that.</summary>
    public static string Finished(string drawn, int width, int height)
    {
        var root = XElement.Parse(drawn);
        root.SetAttributeValue("viewBox", Invariant($"0 0 {width} {height}"));
        foreach (var family in root.Descendants().Attributes("font-family"))
        {
            family.Value += ", Helvetica, Arial, sans-serif";
        }

        root.AddFirst(new XElement(
            root.Name.Namespace + "style",
            $"@font-face {{ font-family: Inter; src: url(data:font/otf;base64,{Convert.ToBase64String(Lettering.FontFile)}); }}"));
        return root.ToString();
    }
}
