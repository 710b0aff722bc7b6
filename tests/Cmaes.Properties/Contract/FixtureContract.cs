using System.Text.RegularExpressions;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Contract;

/// <summary>
/// Files of format version 1 open whole. Nothing here depends on the bits that this release would draw. A released fixture is never written again.
/// </summary>
public partial class FixtureContract
{
    private const int Dimension = 3;
    private const int Rounds = 12;

    public static TheoryData<string> Names => Catalogue.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void A_version_1_checkpoint_opens_whole_and_goes_on(string name)
    {
        var strategy = Catalogue.Make(name, Dimension);
        var path = Fixture(name, ".json", path => Checkpoint.Save(strategy.Start(1).Step(Problems.Rugged, Rounds), path));
        var (stored, numerics) = CheckpointFormat.Read(new MemoryStream(File.ReadAllBytes(path)));

        var state = Checkpoint.Load(path, strategy).ThrowIfFail();

        Assert.Empty(Leaves(Stored.Comparable(stored, numerics)).Except(Leaves(state.ToSnapshot())));
        Assert.Equal(Problems.Rugged(state.Best.Required().Point), state.Best.Required().Value);
        Assert.True(state.Step(Problems.Rugged, 5).Evaluations > state.Evaluations);
    }

    [Theory]
    [InlineData("Bipop")]
    public void A_version_1_journal_opens_whole_and_replays(string name)
    {
        static double Patchy(ReadOnlySpan<double> x) => x[0] > 4 ? double.NaN : x[1] > 3 ? double.PositiveInfinity : Problems.Rugged(x);
        var strategy = Catalogue.Make(name, Dimension);
        var path = Fixture(name, ".jsonl", path =>
        {
            using var journal = Journal.Open(path).ThrowIfFail();
            strategy.Minimize(new Running.Backwards(Patchy).WithJournal(journal), Stop.Generations(Rounds));
        });

        var entries = Journal.Read(path).ThrowIfFail().ToList();
        var last = Journal.Replay(path, strategy).ThrowIfFail().Last();

        Assert.Equal(Enumerable.Range(0, File.ReadLines(path).Count() - 1), entries.Select(entry => (int)entry.Evaluation).Order());
        Assert.All(entries, entry => Assert.Equal(Patchy(entry.Point), entry.Outcome.Value));
        Assert.Equal((Rounds, 1, entries.Count), ((int)last.Generation, last.Restarts, (int)last.Evaluations));
    }

    private static string Fixture(string name, string extension, Action<string> write)
    {
        var path = Pinned.PathOf("Storage", "Fixtures", "v1", Separators().Replace(name.ToLowerInvariant(), "-") + extension);
        if (Pinned.Regenerates("fixtures") || (Pinned.Regenerates("missing") && !File.Exists(path)))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.Delete(path);
            write(path);
        }

        Assert.True(File.Exists(path), "This case has no fixture yet. Run the tests once with CMAES_REGENERATE=missing.");
        return path;
    }

    private static IEnumerable<(string Path, object Value)> Leaves(Snapshot parent, string path = "") => parent.Fields.SelectMany(field => field.Value switch
    {
        Snapshot child => Leaves(child, $"{path}/{field.Name}"),
        ValueList<Snapshot> list => list.SelectMany((item, k) => Leaves(item, $"{path}/{field.Name}/{k}")),
        var value => [($"{path}/{field.Name}", value)],
    });

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex Separators();
}
