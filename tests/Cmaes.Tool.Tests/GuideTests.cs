using System.Text;
using static System.FormattableString;

namespace Cmaes.Tool.Tests;

/// <summary>Follows docs/guides/measuring-by-hand.md with the files that it shows. What the tool prints must stand on the page.</summary>
public sealed class GuideTests : IDisposable
{
    private readonly string page = File.ReadAllText(Path.Join(AppContext.BaseDirectory, "measuring-by-hand.md")).ReplaceLineEndings("\n");
    private readonly Bench bench = new("");

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task The_tool_prints_what_the_guide_shows()
    {
        Save("glue.toml", Between("```toml\n", "```"));
        Save("notebook.csv", Between("$ cat notebook.csv\n", "$"));
        await AssertShown("tell glue.toml notebook.csv");
        await AssertShown("ask glue.toml --count 5 --out monday.csv");
        Assert.Equal(Between("$ cat monday.csv\n", "```").TrimEnd().Split('\n'), bench.Lines("monday.csv"));

        var sheet = Between("```text\n", "```");
        Save("monday.csv", sheet);
        await AssertShown("tell glue.toml monday.csv");
        Save("monday.csv", sheet.Replace("silane;;", "silane;22,5;", StringComparison.Ordinal));
        await AssertShown("tell glue.toml monday.csv", firstLineOnly: true);
        Save("monday.csv", sheet.Replace("19,8;", "19,8 MPa;", StringComparison.Ordinal));
        await AssertShown("tell glue.toml monday.csv");

        for (var day = 0; day < 5; day++)
        {
            var rows = (await Run("ask glue.toml --count 8")).Succeeded().Rows;
            Save("day.csv", "trial,strength\n" + string.Concat(rows.Select(row => Invariant($"{row[0]},{Strength(row):F1}\n"))));
            (await Run("tell glue.toml day.csv")).Succeeded();
        }

        await AssertShown("show glue.toml");
        await AssertShown("plot glue.toml");
    }

    // The guide's spreadsheet formula.
    private static double Strength(string[] row)
    {
        var (temperature, minutes, hardener) = (Bench.Number(row[1]), Bench.Number(row[2]), Bench.Number(row[3]));
        var loss = Math.Pow((temperature + minutes - 170) / 18, 2) + Math.Pow((minutes - 30) / 12, 2) + Math.Pow((hardener - 7.5) / 1.6, 2);
        return 24 - loss - (row[4] == "none" ? 3 : 0);
    }

    private string Between(string start, string end) => page.Split(start)[1].Split(end)[0];

    // For the guide's characters, Latin-1 is the Windows code page.
    private void Save(string name, string text) => File.WriteAllText(bench.PathOf(name), text, Encoding.Latin1);

    private Task<Reply> Run(string command) =>
        Bench.Call([.. command.Split(' ').Select(word => Path.HasExtension(word) ? bench.PathOf(word) : word)]);

    private async Task AssertShown(string command, bool firstLineOnly = false)
    {
        var reply = await Run(command);
        var printed = (reply.Errors + reply.Output).ReplaceLineEndings("\n")
            .Replace(bench.Folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
        var shown = $"$ cmaes {command}\n{(firstLineOnly ? printed.Split('\n')[0] + "\n...\n" : printed)}";
        Assert.True(
            page.Contains(shown + "$", StringComparison.Ordinal) || page.Contains(shown + "```", StringComparison.Ordinal),
            $"The guide does not show:\n{shown}");
    }
}
