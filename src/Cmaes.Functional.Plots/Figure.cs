using System.Text;
using SkiaSharp;

namespace Cmaes.Functional;

/// <summary>A picture that can be saved as PNG or SVG. Change its size or title with <c>with</c>.</summary>
public sealed record Figure
{
    private const int LeastSide = 400;
    private const int MostSide = 4000;
    private const float TitleHeight = 34;

    private readonly Action<Sheet, SKRect> draw;

    internal Figure(int width, int height, Action<Sheet, SKRect> draw) => (Width, Height, this.draw) = (width, height, draw);

    /// <summary>The width in points, from 400 to 4,000. Text keeps its size, so a larger figure has more room for data.</summary>
    /// <exception cref="ArgumentException">The value is out of range.</exception>
    public int Width { get; init => field = InRange(value, LeastSide, MostSide, nameof(Width)); }

    /// <summary>The height in points, from 400 to 4,000.</summary>
    /// <exception cref="ArgumentException">The value is out of range.</exception>
    public int Height { get; init => field = InRange(value, LeastSide, MostSide, nameof(Height)); }

    /// <summary>A PNG's pixels for each point, from 0.5 to 4; 1.5 unless set.</summary>
    /// <exception cref="ArgumentException">The value is out of range.</exception>
    public double Scale { get; init => field = InRange(value, 0.5, 4, nameof(Scale)); } = 1.5;

    /// <summary>A line of text above the picture, if any.</summary>
    public string? Title { get; init; }

    /// <summary>
    /// The path of a .ttf, .otf or .ttc file for letters that the built-in font lacks. It goes before the installed fonts, and is read when the
    /// figure is drawn. An SVG does not embed it.
    /// </summary>
    public string? FontFile { get; init; }

    /// <summary>Writes a PNG or an SVG file, as the path's extension says. The file is opened only once the picture is drawn.</summary>
    /// <exception cref="ArgumentException">The path ends in neither .png nor .svg.</exception>
    /// <exception cref="IOException">The file cannot be written, or <see cref="FontFile"/> cannot be read.</exception>
    /// <exception cref="InvalidDataException"><see cref="FontFile"/> is no font.</exception>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        File.WriteAllBytes(path, Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".PNG" => ToPng(),
            ".SVG" => Encoding.UTF8.GetBytes(ToSvg()),
            _ => throw new ArgumentException($"'{path}' does not say which format to write. End it in .png or .svg.", nameof(path)),
        });
    }

    /// <summary>The bytes of a PNG file.</summary>
    public byte[] ToPng()
    {
        using var bitmap = new SKBitmap((int)Math.Round(Width * Scale), (int)Math.Round(Height * Scale), SKColorType.Rgba8888, SKAlphaType.Opaque);
        using (var canvas = new SKCanvas(bitmap))
        {
            canvas.Clear(SKColors.White);
            canvas.Scale((float)Scale);
            Draw(canvas, keep: null);
        }

        // Flat colours compress best unfiltered.
        using var pixels = bitmap.PeekPixels();
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, zLibLevel: 7))!;
        return png.ToArray();
    }

    /// <summary>The text of an SVG file, which holds the built-in font. Names in other scripts stay text, for the viewer's fonts.</summary>
    public string ToSvg()
    {
        using var stream = new MemoryStream();
        var captions = new List<Caption>();
        using (var canvas = SKSvgCanvas.Create(SKRect.Create(Width, Height), stream))
        {
            Draw(canvas, captions.Add);
        }

        return Svg.Finished(Encoding.UTF8.GetString(stream.ToArray()), Width, Height, captions);
    }

    private static T InRange<T>(T value, T least, T most, string name)
        where T : System.Numerics.INumber<T> =>
        value >= least && value <= most
            ? value
            : throw new ArgumentOutOfRangeException(name, Invariant($"{name} is {value}, but must be from {least} to {most}."));

    private void Draw(SKCanvas canvas, Action<Caption>? keep)
    {
        using var typesetter = new Typesetter(FontFile is null ? null : Lettering.Open(FontFile));
        using var sheet = new Sheet(canvas, Scale, typesetter, keep);
        sheet.Fill(SKRect.Create(Width, Height), Ink.Paper);
        if (!string.IsNullOrEmpty(Title))
        {
            sheet.Write(Title, 16, 24, Ink.Text, size: 18, most: Width - 32);
        }

        draw(sheet, new(0, string.IsNullOrEmpty(Title) ? 0 : TitleHeight, Width, Height));
    }
}
