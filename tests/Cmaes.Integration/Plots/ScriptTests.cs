using System.Xml.Linq;
using SkiaSharp;

namespace Cmaes.Integration.Plots;

/// <summary>Names in scripts that the built-in font lacks. Set CMAES_FIGURES to a folder to keep the pictures and look at them.</summary>
public sealed class ScriptTests
{
    private const string DejaVu = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf";
    private const string DejaVuBold = "/usr/share/fonts/truetype/dejavu/DejaVuSans-Bold.ttf";
    private const string WenQuanYi = "/usr/share/fonts/truetype/wqy/wqy-microhei.ttc";

    private static readonly string[] Names =
        ["tốc độ", "nhie\u0323\u0302t đo\u0323\u0302", "温度 (K)", "السرعة 2.5", "מהירות (m/s)", "x <&> אב 速度", "ความเร็ว", "속도", "गति", "plain"];

    [Fact]
    public void An_SVG_keeps_the_text_in_any_script_whatever_fonts_are_installed()
    {
        // No font has the unassigned U+0378.
        var figure = Diagnostics() with { Title = "𝛼 ไทย 🙂 \u0378 </text>" };
        var texts = XElement.Parse(figure.ToSvg()).Descendants().Where(element => element.Name.LocalName == "text").ToLookup(text => text.Value.Trim());

        Assert.All([.. Names, figure.Title], name => Assert.NotEmpty(texts[name]));
        Assert.All(texts["מהירות (m/s)"], text => Assert.Equal(("rtl", "end"), (text.Attribute("direction")?.Value, text.Attribute("text-anchor")?.Value)));
        if (Environment.GetEnvironmentVariable("CMAES_FIGURES") is { } folder)
        {
            figure = figure with { Title = string.Join(" · ", Names.Skip(3)) + " " + string.Concat(Enumerable.Repeat("مرحبا بالعالم ", 12)) };
            figure.Save(Path.Combine(folder, "scripts.svg"));
            figure.Save(Path.Combine(folder, "scripts.png"));
        }
    }

    [FontFact]
    public void Installed_fonts_leave_no_boxes()
    {
        using var typesetter = new Typesetter(given: null);
        Assert.All(Names[..6], name => Assert.DoesNotContain((ushort)0, Glyphs(typesetter, name)));

        // As boxes, two words of the same length would be the same picture.
        var figure = Diagnostics() with { Scale = 0.5 };
        Assert.NotEqual((figure with { Title = "温度" }).ToPng(), (figure with { Title = "速度" }).ToPng());
    }

    [FontFact]
    public void A_given_font_goes_before_the_installed_ones_and_they_fill_its_gaps()
    {
        using var typesetter = new Typesetter(Lettering.Open(DejaVuBold));
        Assert.True(Assert.Single(typesetter.Set("מהירות", 12)).Typeface.IsBold);
        Assert.DoesNotContain((ushort)0, Glyphs(typesetter, "אב 速度"));

        var figure = Diagnostics() with { Scale = 0.5 };
        Assert.NotEqual(figure.ToPng(), (figure with { FontFile = DejaVuBold }).ToPng());
    }

    [FontFact]
    public void Arabic_is_joined_Hebrew_runs_from_the_right_and_accents_sit_on_their_letters()
    {
        using var typesetter = new Typesetter(Lettering.Open(DejaVu));
        using var font = SKTypeface.FromFile(DejaVu);

        // From the left: the final, the medial and the initial form of one letter.
        Assert.Equal(font.GetGlyphs("\uFE90\uFE92\uFE91"), Glyphs(typesetter, "ببب"));
        Assert.Equal(font.GetGlyphs("\uFE90\uFE91 \u05D0"), Glyphs(typesetter, "\u05D0 \u0628\u0628"));
        Assert.Equal(font.GetGlyphs("(m) 12 \u05D1\u05D0"), Glyphs(typesetter, "\u05D0\u05D1 12 (m)"));
        Assert.Equal(font.GetGlyphs("\u1EC7"), Glyphs(typesetter, "e\u0323\u0302"));
    }

    /// <summary>Capitals stand for Hebrew letters, as in Unicode's own examples. Brackets are shown as they are stored, before mirroring.</summary>
    [Theory]
    [InlineData("car means CAR.", "car means RAC.")]
    [InlineData("CAR MEANS car.", ".car SNAEM RAC")]
    [InlineData("AB 2.5 CD 10%", "10% DC 2.5 BA")]
    [InlineData("x AB 12 CD y 3", "x DC 12 BA y 3")]
    [InlineData("AB speed (m)", "speed (m) BA")]
    [InlineData("AB (m/s)", ")m/s( BA")]
    public void Mixed_directions_stand_in_reading_order(string stored, string shown)
    {
        var levels = ReadingOrder.Levels([.. stored.Select(letter => $"{(char.IsUpper(letter) ? (char)('א' + letter - 'A') : letter)}")]);
        var letters = stored.Select((letter, k) => (Text: letter, Level: levels[k])).ToList();
        ReadingOrder.Arrange(letters, letter => letter.Level);
        Assert.Equal(shown, string.Concat(letters.Select(letter => letter.Text)));
    }

    [Fact]
    public void A_long_name_is_cut_between_letters()
    {
        using var typesetter = new Typesetter(given: null);
        var cut = typesetter.Fit(string.Concat(Enumerable.Repeat("e\u0323\u0302𝛼", 50)), 12, most: 100);

        Assert.InRange(typesetter.Measure(cut, 12), 80, 100);
        Assert.Matches("^(e\u0323\u0302|𝛼)+…$", cut);
    }

    [Fact]
    public void A_font_file_that_is_missing_or_no_font_is_named()
    {
        var (figure, library) = (Diagnostics(), typeof(Figure).Assembly.Location);
        Assert.Contains("absent.ttf", Assert.Throws<FileNotFoundException>((figure with { FontFile = "absent.ttf" }).ToPng).Message, StringComparison.Ordinal);
        Assert.Contains(library, Assert.Throws<InvalidDataException>((figure with { FontFile = library }).ToSvg).Message, StringComparison.Ordinal);
    }

    private static ushort[] Glyphs(Typesetter typesetter, string text) => [.. typesetter.Set(text, 12).SelectMany(stretch => stretch.Glyphs)];

    private static Figure Diagnostics()
    {
        var history = new RunHistory(Names);
        Cma.Full(Vec.Generate(Names.Length, i => 3 * i), 1).Minimize(x => Vec.Of(x).Norm(), Stop.Generations(8), progress: history);
        return history.PlotDiagnostics();
    }

    /// <summary>A test that reads Debian's fonts. It is skipped where they are missing, except in CI, where it then fails.</summary>
    [AttributeUsage(AttributeTargets.Method)]
    private sealed class FontFactAttribute : FactAttribute
    {
        public FontFactAttribute() => Skip = (File.Exists(DejaVu) && File.Exists(WenQuanYi)) || Environment.GetEnvironmentVariable("CI") == "true"
            ? null
            : "It needs Debian's fonts-dejavu-core and fonts-wqy-microhei.";
    }
}
