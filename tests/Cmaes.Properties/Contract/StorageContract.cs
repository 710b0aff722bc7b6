using Cmaes.Properties.Running;
using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;
using Pick = FsCheck.DoNotSize<uint>;

namespace Cmaes.Properties.Contract;

/// <summary>A search that was stored and taken up again is the unbroken search.</summary>
public class StorageContract
{
    private const int Rounds = 24;

    public static TheoryData<string> Names => Catalogue.Names;

    [SeededProperty(MaxTest = 120)]
    public void Saving_at_any_round_loading_and_going_on_gives_the_bits_of_the_unbroken_run(Pick line, Pick size, Pick round, long seed)
    {
        static double Patchy(ReadOnlySpan<double> x) => x[0] > 3.5 ? double.NaN : Problems.Rugged(x);
        var name = Catalogue.Strategies.Keys.ElementAt((int)(line.Item % Catalogue.Strategies.Count));
        var strategy = Catalogue.Make(name, 1 + (int)(size.Item % 12));
        var saved = strategy.Start(seed).Step(Patchy, (int)(round.Item % 40));

        Assert.Equal(saved.Step(Patchy, 10).Bits(), strategy.Load(saved.Bytes()).ThrowIfFail().Step(Patchy, 10).Bits());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_journal_resumes_from_the_middle_of_a_round_and_rebuilds_every_past_state(string name)
    {
        using var folder = new ScratchFolder();
        var strategy = Catalogue.Make(name, 3);
        var unbroken = strategy.Start(5).Evolve(Problems.Rugged).Take(Rounds).ToList();
        var (total, calls) = (unbroken[^1].Evaluations, 0);
        Result Run(long interruptedAt)
        {
            using var source = new CancellationTokenSource();
            using var journal = Journal.Open(folder["run.jsonl"], flushToDisk: false).ThrowIfFail();
            var evaluator = new Backwards(new Recorder(_ => (++calls == interruptedAt ? source : null)?.Cancel()).Evaluate).WithJournal(journal);
            return strategy.Start(5).Evolve(evaluator, cancellationToken: source.Token).ToResult(Stop.Evaluations(total));
        }

        Assert.All([2, total / 2, total - 1], at => Assert.Equal((StopKind.Cancelled, at), Run(at) is var cut ? (cut.Reason.Kind, cut.Evaluations) : default));
        Assert.Equal(unbroken[..^1], Journal.Replay(folder["run.jsonl"], strategy).ThrowIfFail());
        Assert.Equal(unbroken[^1].Bits(), Run(-1).State.Bits());
        Assert.Equal(unbroken[^1].Bits(), Journal.Replay(folder["run.jsonl"], strategy).ThrowIfFail().Last().Bits());
        Assert.Equal(total, calls);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_search_that_stopped_on_its_budget_is_loaded_and_goes_on_under_a_larger_one(string name)
    {
        var strategy = Catalogue.Make(name, 4);
        Result Run(State from, long budget) => from.Evolve(Problems.Rugged).ToResult(Stop.Evaluations(budget));
        var (stopped, unbroken) = (Run(strategy.Start(2), 53), Run(strategy.Start(2), 201));

        var resumed = Run(strategy.Load(stopped.State.Bytes()).ThrowIfFail(), 201);

        Assert.Equal(StopKind.Evaluations, stopped.Reason.Kind);
        Assert.Equal(unbroken, resumed);
        Assert.Equal(unbroken.State.Bits(), resumed.State.Bits());
    }
}
