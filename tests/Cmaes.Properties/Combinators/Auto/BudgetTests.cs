using Cmaes.Properties.Running;
using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators.Auto;

/// <summary>Auto's budget holds under whatever is put around it, and raising it loses nothing.</summary>
public sealed class BudgetTests : IDisposable
{
    private static readonly Dictionary<string, Func<Strategy, Strategy>> Wrappers = new()
    {
        ["Ipop"] = auto => auto.Ipop(),
        ["SharedRestarts"] = auto => auto.SharedRestarts(),
        ["WithQuasiNewton"] = auto => auto.WithQuasiNewton(),
        ["WithLineSearches"] = auto => auto.WithLineSearches(),
        ["WithSqp"] = auto => auto.SubjectTo(x => x[0] - 0.5).WithSqp(),
        ["Pareto"] = auto => auto.Pareto(5),
    };

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> WrapperNames => [.. Wrappers.Keys];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(WrapperNames))]
    public async Task The_budget_holds_for_the_whole_search_under_a_combinator_that_makes_runs_or_points_of_its_own(string name)
    {
        var evaluator = Evaluator.Serial(x => name == "Pareto" ? Outcome.Of(Problems.Rosenbrock(x), x[0]) : new(Problems.Rosenbrock(x)));
        var search = Wrappers[name](Auto(40));

        Result[] results = [search.Minimize(evaluator, Stop.Evaluations(999)), await search.MinimizeStreamingAsync(evaluator, 1, Stop.Evaluations(999))];

        Assert.All(results, result => Assert.InRange(result.Evaluations, 20, 40));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Trials_of_an_unfinished_streamed_round_count_towards_it_under_any_layer(bool injecting)
    {
        var f = new Recorder();
        var (evaluator, auto) = (Evaluator.Serial(f.Evaluate), Cma.Auto(Vec.Filled(20, 0), 0.5, 200));
        var first = await (injecting ? auto.EvaluatingStart() : auto).MaximizeStreamingAsync(evaluator, 1, Stop.Evaluations(90));

        var result = first.State.Maximize(evaluator);

        Assert.Equal((200, 200, 200), (f.Calls, result.Evaluations, result.Phases().Sum(phase => phase.Evaluations)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Wherever_it_cuts_a_round_a_checkpoint_and_its_journal_go_on_to_the_unbroken_bits(int workers)
    {
        var unbroken = Auto(130, workers).Minimize(Problems.Rosenbrock).State.Bits();
        foreach (var budget in Enumerable.Range(100, 12))
        {
            var path = folder[$"{budget}.jsonl"];
            using var journal = Journal.Open(path, flushToDisk: false).ThrowIfFail();
            var evaluator = Evaluator.Serial(Problems.Rosenbrock).WithJournal(journal);
            var saved = Auto(budget, workers).Minimize(evaluator).State.Bytes();

            var resumed = Auto(130, workers).Load(saved).ThrowIfFail().Minimize(evaluator);

            Assert.Equal(unbroken, resumed.State.Bits());
            Assert.Equal(unbroken, Journal.Replay(path, Auto(130, workers)).ThrowIfFail().Last().Bits());
        }
    }

    [Fact]
    public void A_journal_goes_on_under_a_larger_one_though_the_cut_moved_an_injected_point()
    {
        foreach (var budget in Enumerable.Range(1, 30))
        {
            var calls = 0;
            using var journal = Journal.Open(folder[$"{budget}.jsonl"], flushToDisk: false).ThrowIfFail();
            var evaluator = Evaluator.Serial(x => Problems.Rosenbrock(x) + 0 * calls++).WithJournal(journal);
            Result Run(int most) => Auto(most).Injecting(state => [0.9 * state.Distribution.Mean]).Minimize(evaluator);
            Run(budget);

            var (longer, again) = (Run(80), Run(80));

            Assert.Equal((80, 80, longer.State), (calls, longer.Evaluations, again.State));
        }
    }

    [Fact]
    public void The_journal_of_other_injected_points_is_refused()
    {
        using var journal = Journal.Open(folder["run.jsonl"], flushToDisk: false).ThrowIfFail();
        var evaluator = Evaluator.Serial(Problems.Rosenbrock).WithJournal(journal);
        Auto(80).Injecting(state => [0.9 * state.Distribution.Mean]).Minimize(evaluator);

        var error = Assert.Throws<StorageException>(() => Auto(80).Injecting(_ => [Vec.Filled(5, 1)]).Minimize(evaluator));

        Assert.Equal(StorageFault.Diverged, error.Fault);
    }

    [Theory]
    [InlineData("Ipop")]
    [InlineData("SharedRestarts")]
    public void Under_restarts_a_larger_one_goes_on_with_the_same_run(string name)
    {
        var spent = Wrappers[name](Auto(100)).Minimize(Problems.Rosenbrock).State;

        var resumed = spent.WithBudget(300).Minimize(Problems.Rosenbrock);

        Assert.Equal(300, resumed.Evaluations);
        Assert.Equal(Wrappers[name](Auto(300)).Minimize(Problems.Rosenbrock).State.Bits(), resumed.State.Bits());
    }

    private static Strategy Auto(int budget, int workers = 1) => Cma.Auto(Vec.Filled(5, 0), 0.5, budget, workers);
}
