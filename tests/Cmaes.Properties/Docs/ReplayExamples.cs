using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;
using LanguageExt;

namespace Cmaes.Properties.Docs;

public class ReplayExamples
{
    private static readonly Objective f = Problems.Rugged;

    [Fact]
    public void Checkpoints()
    {
        using var folder = new ScratchFolder();
        var path = folder["run.json"];

        Strategy search = Cma.Full(Vec.Filled(10, 3), 1).Ipop();
        Result first = search.Minimize(f, Stop.Evaluations(1000), seed: 7);
        Checkpoint.Save(first.State, path);

        Fin<State> loaded = Checkpoint.Load(path, search);
        Result more = loaded.ThrowIfFail().Minimize(f, Stop.Evaluations(3000));

        Assert.Equal(search.Minimize(f, Stop.Evaluations(3000), seed: 7), more);
    }

    [Fact]
    public void Trying_again()
    {
        using var folder = new ScratchFolder();
        using var journal = Journal.Open(folder["run.jsonl"], flushToDisk: false).ThrowIfFail();
        var search = Cma.Full(Vec.Filled(2, 3), 1);
        search.Minimize(Evaluator.Serial(_ => double.NaN).WithJournal(journal), Stop.Generations(20), seed: 7);

        Result mended = search.Minimize(Evaluator.Parallel(f).WithJournal(journal, retryFailures: true), Stop.Generations(20), seed: 7);

        Assert.Equal(search.Minimize(f, Stop.Generations(20), seed: 7), mended);
    }

    [Fact]
    public void Journals()
    {
        using var folder = new ScratchFolder();
        var (path, search) = (folder["run.jsonl"], Cma.Full(Vec.Filled(2, 3), 1));

        using Journal journal = Journal.Open(path).ThrowIfFail();
        Result result = search.Minimize(Evaluator.Parallel(f).WithJournal(journal), Stop.Generations(20), seed: 7);

        IEnumerable<JournalEntry> entries = Journal.Read(path).ThrowIfFail();
        State tenth = Journal.Replay(path, search).ThrowIfFail().First(state => state.Generation == 10);

        Assert.Equal(result.Best.Value, entries.Min(entry => entry.Outcome.Value));
        Assert.Equal(search.Start(7).Step(f, 10), tenth);
    }
}
