namespace Cmaes.Tool.Tests;

/// <summary>The files in Fixtures were written by the release that their folder names. Add to them, and never change them.</summary>
public sealed class FormatTests : IDisposable
{
    private readonly Bench bench = new("");

    public FormatTests()
    {
        foreach (var file in Directory.GetFiles(Path.Join(AppContext.BaseDirectory, "Fixtures", "study-1")))
        {
            File.Copy(file, bench.PathOf(Path.GetFileName(file)), overwrite: true);
        }
    }

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task A_study_of_version_1_opens_whole_and_its_waiting_sheet_is_told()
    {
        Assert.Equal(await File.ReadAllTextAsync(bench.PathOf("finished.csv")), (await bench.Done("show", "--csv")).Output);
        var before = (await bench.Done("show", "--json")).Count("evaluations");

        // A spreadsheet library wrote this one, from the sheet of ask.
        var told = await bench.Done("tell", bench.PathOf("waiting.xlsx"), "--json");
        Assert.Equal((2, before + 2, 99), (told.Count("told"), told.Count("evaluations"), told.Count("value")));
    }

    [UnixFact]
    public async Task A_study_of_version_1_runs_on() => Assert.Equal(40, (await bench.Done("run", "--json")).Count("evaluations"));

    [Theory]
    [InlineData("show")]
    [InlineData("ask")]
    [InlineData("run")]
    public async Task A_damaged_or_later_journal_is_named_and_left_as_it_is(string verb)
    {
        var journal = await File.ReadAllTextAsync(bench.PathOf("study.journal"));
        (string From, string To, string Cause)[] damages =
            [("\"evaluation\":3,", "\"evaluation\":4,", "corrupt"), ("\"version\":", "\"version\":9", "version")];
        foreach (var (from, to, cause) in damages)
        {
            var damaged = journal.Replace(from, to, StringComparison.Ordinal);
            await File.WriteAllTextAsync(bench.PathOf("study.journal"), damaged);
            var refused = await bench.Do(verb);
            Assert.Equal(3, refused.Code);
            Assert.Contains(cause, refused.Errors, StringComparison.Ordinal);
            Assert.Equal(damaged, await File.ReadAllTextAsync(bench.PathOf("study.journal")));
        }
    }
}
