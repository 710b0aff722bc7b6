using System.Globalization;
using Cmaes.Properties.Running.Progress;
using Cmaes.Properties.Support;
using FsCheck;

namespace Cmaes.Properties.Storage.Csv;

public sealed class HistoryCsvTests : IDisposable
{
    // Never regenerate it: it stands for the files that users keep. A new format gets a fixture beside it.
    private static readonly string Fixture = Path.Combine(AppContext.BaseDirectory, "Storage", "Csv", "Fixtures", "history-1.csv");

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("cmaes-csv-");

    private string Target => Path.Combine(folder.FullName, "history.csv");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void Format_1_opens_and_is_written_back_byte_for_byte_in_any_culture()
    {
        var history = OddCulture.Run(() => RunHistory.LoadCsv(Fixture).ThrowIfFail());
        var (row, rows) = (history.Rows[1], history.Rows);

        Assert.True(history.IsMaximizing);
        Assert.Equal([0, 2], history.Variables);
        Assert.Equal(["width, \"inner\"", "=α;1"], history.Names);
        Assert.Equal((2, 14, 0, -0.1, 0.25), (row.Generation, row.Evaluations, row.Restarts, row.BestSoFar, row.Violation));
        Assert.Equal((-0.1, -12.5, -1e300, 1.25, 2), (row.Best, row.Median, row.Worst, row.Sigma, row.AxisRatio));
        Assert.Equal<Vec>([[2.5, -1.75], [1, 125], [0.5, 0.75, 1], []], [row.Mean, row.StandardDeviations, row.AxisLengths, rows[0].AxisLengths]);
        Assert.Equal(File.ReadAllBytes(Fixture), OddCulture.Run(() => Saved(history)));
    }

    [SeededProperty(MaxTest = 30)]
    public void Any_names_and_values_come_back(NonNull<string> first, UnicodeString second, double value, bool maximizing)
    {
        var (history, strategy) = (new RunHistory([first.Get, second.Get]), (Strategy)Cma.Cholesky([1, 2], 1));
        (maximizing ? strategy.Maximizing() : strategy).Start().Evolve(x => x[0] > 1 ? value : x[1]).Record(history).ToResult(Stop.Generations(3));
        history.SaveCsv(Target);

        var loaded = RunHistory.LoadCsv(Target).ThrowIfFail();
        Assert.Equal(history.Rows, loaded.Rows);
        Assert.Equal(history.Names, loaded.Names);
        Assert.Equal(maximizing, loaded.IsMaximizing);
    }

    [Fact]
    public void No_name_can_begin_a_cell_where_a_spreadsheet_splits_at_semicolons_or_tabs()
    {
        string[] names = ["=1+1", "+a", "-b", "@SUM(A1)", "x;=2+2", "x\t=3", "x\r\n=4", "\",=5,\"", "1/2", @"\u003B"];
        var (history, text) = (new RunHistory(names), new StringWriter(CultureInfo.InvariantCulture));
        Cma.Full(Vec.Filled(names.Length, 1), 1).Minimize(Problems.Sphere, Stop.Generations(1), progress: history);
        history.WriteCsv(text);

        using var parser = new Microsoft.VisualBasic.FileIO.TextFieldParser(new StringReader(text.ToString())) { Delimiters = [","] };
        var header = parser.ReadFields()!;
        Assert.Equal(13 + 3 * names.Length, header.Length);
        Assert.All(header, cell => Assert.Matches("^[a-z][^;\t\r\n]*$", cell));
        history.SaveCsv(Target);
        Assert.Equal(names, RunHistory.LoadCsv(Target).ThrowIfFail().Names);
    }

    [Fact]
    public void A_loaded_history_can_be_recorded_into()
    {
        var (whole, half, start) = (new RunHistory(), new RunHistory(), Cma.Full([1, 2], 1).Start());
        start.Minimize(Problems.Sphere, Stop.Generations(10), progress: whole);
        var checkpoint = start.Minimize(Problems.Sphere, Stop.Generations(5), progress: half).State;
        half.SaveCsv(Target);

        var resumed = RunHistory.LoadCsv(Target).ThrowIfFail();
        checkpoint.Minimize(Problems.Sphere, Stop.Generations(10), progress: resumed);
        Assert.Equal(Saved(whole), Saved(resumed));
        Assert.Single(folder.GetFiles());
    }

    [Fact]
    public void A_search_with_a_fixed_variable_has_fewer_axes_and_comes_back()
    {
        var history = new RunHistory();
        Cma.Full([1, 2, 3], 1).Within([-5, 2, -5], [5, 2, 5]).Minimize(Problems.Sphere, Stop.Generations(5), progress: history);
        history.SaveCsv(Target);

        Assert.Equal(2, history.Rows[^1].AxisLengths.Count);
        Assert.Equal(history.Rows, RunHistory.LoadCsv(Target).ThrowIfFail().Rows);
    }

    [Fact]
    public void An_empty_history_comes_back_empty()
    {
        new RunHistory().SaveCsv(Target);
        Assert.Empty(RunHistory.LoadCsv(Target).ThrowIfFail().Rows);
    }

    [Theory]
    [InlineData("\n1,max", "\n2,max", "newer format version: 2")]
    [InlineData("format", "other", "'format'")]
    [InlineData("sigma", "step", "columns")]
    [InlineData("-12.5", "twelve", "Line 3 has no valid number in column 10")]
    [InlineData(",1,1,1\n", ",1", "Line 4 has 18 cells")]
    [InlineData("3,9,63", "3,9,14", "Line 4 has no more evaluations")]
    [InlineData("max,3,9", "min,3,9", "Line 4 has another")]
    [InlineData("1,max,3,1,7,0,NaN,0,NaN,NaN,NaN,1.5,1,3,-2,1.5,150,,,", "1", "Line 2")]
    public void A_damaged_file_is_an_error_that_says_where(string part, string damage, string expected)
    {
        File.WriteAllText(Target, File.ReadAllText(Fixture).Replace(part, damage, StringComparison.Ordinal));
        Assert.Contains(expected, RunHistory.LoadCsv(Target).Match(_ => "loaded", error => error.Message), StringComparison.Ordinal);
    }

    [Fact]
    public void A_missing_file_is_an_error_that_names_it() =>
        Assert.Contains(Target, RunHistory.LoadCsv(Target).Match(_ => "loaded", error => error.Message), StringComparison.Ordinal);

    private byte[] Saved(RunHistory history)
    {
        history.SaveCsv(Target);
        return File.ReadAllBytes(Target);
    }
}
