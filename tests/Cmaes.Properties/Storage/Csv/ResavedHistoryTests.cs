using System.Text;
using System.Text.RegularExpressions;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Storage.Csv;

/// <summary>A history that a spreadsheet saved again loads the same, or the message says why it cannot.</summary>
public sealed partial class ResavedHistoryTests : IDisposable
{
    private static readonly RunHistory History = Recorded();

    private static readonly Dictionary<string, Func<string[][], string>> Savings = new()
    {
        ["semicolons and decimal commas"] = rows => Text(rows, ";").Replace('.', ','),
        ["quoted decimal commas"] = rows => Text(rows.Select(row => row.Select(cell => $"\"{cell.Replace('.', ',')}\"")), ","),
        ["tabs and CR"] = rows => Text(rows, "\t").Replace('\n', '\r'),
        ["a declared separator"] = rows => "sep=~\r\n" + Text(rows, "~"),
        ["a title and empty rows"] = rows => "My \"best run, sigma;;\n\n" + Text(rows, ";").Replace("\n", "\n;;;\n  \n"),
        ["columns in reverse"] = rows => Text(rows.Select(Enumerable.Reverse), ","),
        ["other case and spacing"] = rows => Text(rows, " , ").Replace("best_so_far", "Best So Far").Replace("mean[", "MEAN [").Replace("min", "Min"),
        ["notes"] = rows => Text(rows.Select((row, k) => row.Prepend(k == 0 ? "note" : "\"a, \"\"b\"\"\nc\"").Append("")), ","),
        ["counts with decimals"] = rows => Text(rows, ",").Replace(",min,2,", ",min,2.00,"),
        ["grouped thousands"] = rows => Text(rows.Select(row => row.Select(cell => $"\"{Thousands().Replace(cell, "$1,$2")}\"")), ","),
    };

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Names => [.. Savings.Keys];

    private static string[][] Rows => [.. Written(History).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','))];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void It_loads_the_same_in_each_encoding(string saving) => Assert.All(
        [new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, new UnicodeEncoding(bigEndian: false, byteOrderMark: false)],
        (Encoding encoding) => Assert.Equal(Written(History), Written(Load(Savings[saving](Rows), encoding).ThrowIfFail())));

    [Fact]
    public void What_cannot_be_told_is_named()
    {
        var rows = Rows;
        Load(Text(rows, ","), Encoding.Latin1).AssertFails(StorageFault.Corrupt, "encoding");
        Load(Text(rows.Select(row => row.Append(row[11])), ","), Encoding.UTF8).AssertFails(StorageFault.Corrupt, "two columns 'sigma'");
        Load(Text(rows.Select(row => row.Where((_, k) => k != 13)), ","), Encoding.UTF8).AssertFails(StorageFault.Corrupt, "a mean and a std");
        Load(Text(rows, ",").Replace('.', ','), Encoding.UTF8).AssertFails(StorageFault.Corrupt, "Line 2");

        rows[2][11] = "1,234";
        Load(Text(rows, ";"), Encoding.UTF8).AssertFails(StorageFault.Corrupt, "Line 3 has '1,234' in column 12");
    }

    private static RunHistory Recorded()
    {
        var history = new RunHistory(["Höhe", "width"]);
        Cma.Full([1500, 2], 100).WithPopulationSize(400).Minimize(Problems.Sphere, Stop.Generations(4), progress: history);
        return history;
    }

    private static string Written(RunHistory history)
    {
        using var text = new StringWriter();
        history.WriteCsv(text);
        return text.ToString();
    }

    private static string Text(IEnumerable<IEnumerable<string>> rows, string separator) => string.Concat(rows.Select(row => string.Join(separator, row) + "\n"));

    [GeneratedRegex(@"^([0-9]{1,3})([0-9]{3}(\.[0-9]+)?)$")]
    private static partial Regex Thousands();

    private LanguageExt.Fin<RunHistory> Load(string text, Encoding encoding)
    {
        File.WriteAllText(folder["history.csv"], text, encoding);
        return RunHistory.LoadCsv(folder["history.csv"]);
    }
}
