using System.Globalization;
using System.Xml.Linq;
using SkiaSharp;

namespace Cmaes.Integration.Plots;

/// <summary>Set CMAES_FIGURES to a folder to keep the pictures of the awkward cases and look at them.</summary>
public sealed class FigureTests
{
    private static readonly Strategy Plain = Cma.Full([3, 3], 1);

    private static readonly Dictionary<string, (Strategy Strategy, Objective Objective)> Awkward = new()
    {
        ["negative"] = (Plain, x => Bowl(x) - 1234.5),
        ["raised"] = (Plain, x => Bowl(x) + 50),
        ["maximizing"] = (Plain.Maximizing(), x => 7 - Bowl(x)),
        ["zero"] = (Plain, x => Math.Floor(Bowl(x))),
        ["constant"] = (Plain, _ => 0),
        ["holes"] = (Plain, x => x[0] > 2.5 ? double.NaN : x[1] < -0.1 ? double.PositiveInfinity : Bowl(x)),
        ["all-failed"] = (Plain, _ => double.NaN),
        ["minus-infinity"] = (Plain, x => x[0] < 0.5 ? double.NegativeInfinity : Bowl(x)),
        ["diverging"] = (Plain, x => -1e280 * x[0]),
        ["tiny"] = (Cma.Full([1, 3e-200], 1e-200), x => Math.Abs(x[1])),
        ["fixed"] = (Plain.Within([3, 1], [3, 5]), Bowl),
        ["many-restarts"] = (Plain.EndingWhen(Stop.Generations(12)).WithStartRegion([-4, -4], [4, 4]).Bipop(), Bowl),
    };

    public static TheoryData<string> Cases => [.. Awkward.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Awkward_searches_still_give_both_figures(string name)
    {
        var (strategy, f) = Awkward[name];
        var history = new RunHistory();
        var states = strategy.Start(seed: 1).Evolve(f).Until(Stop.Evaluations(4000)).Record(history).ToList();

        using var diagnostics = Drawn(history.PlotDiagnostics(), $"{name}-diagnostics");
        using var ellipses = Drawn(states.PlotEllipses(f, resolution: 100), $"{name}-ellipses");
        var (width, height) = (diagnostics.Width / 2, diagnostics.Height / 2);
        Assert.All(
            Enumerable.Range(0, 4),
            k => Assert.InRange(Count(diagnostics, SKRectI.Create(k % 2 * width, k / 2 * height, 3 * width / 4, height), IsVivid), 20, 50_000));
        Assert.True(Count(ellipses, new(0, 0, ellipses.Width, ellipses.Height - 40), IsVivid) > 5);
    }

    [Theory]
    [InlineData("negative", -1234.5)]
    [InlineData("raised", 50.0)]
    [InlineData("maximizing", 7.0)]
    [InlineData("zero", null)]
    [InlineData("all-failed", null)]
    public void Values_are_measured_from_the_best_unless_they_fall_to_zero(string name, double? origin)
    {
        var history = new RunHistory();
        Awkward[name].Strategy.Start(seed: 1).Evolve(Awkward[name].Objective).Record(history).ToResult();
        Assert.Equal(origin, new Charts(history.Rows, history.Names, history.IsMaximizing).Origin() is { } found ? Math.Round(found, 6) : null);
    }

    [Fact]
    public void Names_and_titles_stay_text_in_an_SVG_that_is_the_same_in_every_culture()
    {
        var history = new RunHistory(["<b>&\"x\"", "λ\u0001\uFFFF\ud800"]);
        Plain.EndingWhen(Stop.Generations(40)).Ipop(doublings: 1).Minimize(Bowl, progress: history);
        var figure = history.PlotDiagnostics() with { Title = "</svg><script>1</script>" };

        var svg = XElement.Parse(figure.ToSvg());
        string[] texts = [.. svg.Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value.Trim())];
        Assert.Superset(new HashSet<string> { figure.Title, "<b>&\"x\"", "restart 1", "median f", "σ", "evaluations" }, texts.ToHashSet());
        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName is "script" or "b");

        var (usual, png) = (CultureInfo.CurrentCulture, figure.ToPng());
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "'", NegativeSign = "~" } };
        try
        {
            Assert.Equal(png, (history.PlotDiagnostics() with { Title = figure.Title }).ToPng());
            Assert.Equal(svg.Value, XElement.Parse(figure.ToSvg()).Value);
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Fact]
    public void All_lettering_is_in_the_built_in_font()
    {
        var history = new RunHistory();
        var states = Plain.Start().Evolve(x => Bowl(x) - 1).Record(history).ToList();
        var texts =
            new[] { history.PlotDiagnostics(), states.PlotEllipses(Bowl, resolution: 2) }.SelectMany(figure => XElement.Parse(figure.ToSvg()).Descendants());

        Assert.All(texts.Attributes("font-family"), family => Assert.StartsWith("Inter,", family.Value, StringComparison.Ordinal));
        Assert.True(Lettering.Typeface.ContainsGlyphs(string.Concat(texts.Where(text => text.Name.LocalName == "text").Select(text => text.Value.Trim()))));
    }

    [Fact]
    public void An_outline_lies_one_standard_deviation_from_the_mean()
    {
        var state = Cma.Full([3, 3], 1).WithParameters(p => p with { DecompositionLag = 1 }).WithScales([1, 50])
            .Minimize(x => Bowl([x[0] + x[1], x[0] / 30]), Stop.Generations(25)).State;
        Assert.All(Ellipse.Of(state).Outline(), point => Assert.Equal(1, state.Distribution.Whiten([point.X, point.Y]).Norm(), 1e-6));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void The_ground_is_darkest_where_the_objective_is_best_and_grey_where_it_fails(int sign)
    {
        var far = (sign > 0 ? Cma.Full([50, 50], 1) : Cma.Full([50, 50], 1).Maximizing()).Start();
        var figure = new[] { far }.PlotEllipses(x => x[0] > 0.7 && x[1] > 0.7 ? double.NaN : sign * Bowl([x[0], (x[1] - 1) / 3]), new([0, 0], [1, 1]), 40);
        using var picture = Drawn(figure, $"ground{sign}");
        SKColor At(double x, double y) => picture.GetPixel((int)(x * picture.Width), (int)(y * picture.Height));

        Assert.True(At(0.12, 0.08).Red + 40 < At(0.88, 0.8).Red);
        Assert.Equal(new SKColor(0xc9, 0xc9, 0xc9), At(0.88, 0.08));
    }

    [Fact]
    public void A_wide_search_fits_a_small_figure()
    {
        var history = new RunHistory(Enumerable.Range(0, 300).Select(i => $"a rather long name for variable {i}"));
        Cma.Separable(Vec.Generate(300, i => i - 100), 30).Minimize(x => Bowl(x) + Vec.Of(x).Norm(), Stop.Generations(60), progress: history);
        using var small = Drawn(history.PlotDiagnostics() with { Width = 640, Height = 400, Title = "300 variables" }, "wide");
        Assert.Equal((640, 400), (small.Width, small.Height));
    }

    [Fact]
    public void Wrong_arguments_are_named_and_cost_no_file()
    {
        static string? Refused(Func<object> call) => Assert.ThrowsAny<ArgumentException>(call).ParamName;
        State[] states = [Plain.Start()];
        var figure = states.PlotEllipses(Bowl, resolution: 2);

        Assert.Equal("history", Refused(() => new RunHistory().PlotDiagnostics()));
        Assert.Equal("states", Refused(() => states.Skip(1).PlotEllipses(Bowl)));
        Assert.Equal("states", Refused(() => new[] { Cma.Full([1, 2, 3], 1).Start() }.PlotEllipses(Bowl)));
        Assert.Equal("region", Refused(() => states.PlotEllipses(Bowl, new([0, 0], [1, double.PositiveInfinity]))));
        Assert.Equal("region", Refused(() => states.PlotEllipses(Bowl, new([0, 0], [0, 1]))));
        Assert.Equal("resolution", Refused(() => states.PlotEllipses(Bowl, resolution: 1)));
        Assert.Equal("Width", Refused(() => figure with { Width = 10 }));
        Assert.Equal("Scale", Refused(() => figure with { Scale = double.NaN }));
        var path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.jpg");
        Assert.Equal("path", Assert.Throws<ArgumentException>(() => figure.Save(path)).ParamName);
        Assert.False(File.Exists(path));
    }

    private static double Bowl(ReadOnlySpan<double> x) => x[0] * x[0] + 10 * x[1] * x[1];

    private static bool IsVivid(SKColor color) =>
        Math.Max(color.Red, Math.Max(color.Green, color.Blue)) - Math.Min(color.Red, Math.Min(color.Green, color.Blue)) > 90;

    private static int Count(SKBitmap picture, SKRectI area, Func<SKColor, bool> test) =>
        picture.Pixels.Chunk(picture.Width).Take(area.Top..area.Bottom).Sum(row => row[area.Left..area.Right].Count(test));

    private static SKBitmap Drawn(Figure figure, string name)
    {
        var png = (figure with { Scale = 1 }).ToPng();
        if (Environment.GetEnvironmentVariable("CMAES_FIGURES") is { } folder)
        {
            File.WriteAllBytes(Path.Combine(folder, $"{name}.png"), png);
            figure.Save(Path.Combine(folder, $"{name}.svg"));
        }

        return SKBitmap.Decode(png);
    }
}
