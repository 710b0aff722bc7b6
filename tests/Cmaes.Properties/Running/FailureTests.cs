using Cmaes.Properties.Contract;
using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Running;

/// <summary>Failed evaluations show, with their causes, and can be made again.</summary>
public sealed class FailureTests : IDisposable
{
    private const string Cause = "FileNotFoundException: No modle.exe here.";

    private static readonly Strategy Search = Cma.Full([1, 2], 1).WithPopulationSize(6).Ipop();

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Stacks => ["Full", "Within, death penalty", "Every problem, restarted", "WithSurrogate, every problem"];

    private string Path => folder["run.jsonl"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_search_without_a_success_names_the_cause_in_its_reason_its_progress_and_its_journal(bool maximizing)
    {
        using var journal = Journal.Open(Path, flushToDisk: false).ThrowIfFail();
        using var shown = new StringWriter();
        var (evaluator, progress) = (Evaluator.Serial(Mistyped).WithFailuresAsNaN().WithJournal(journal), new ConsoleProgress(shown));

        var result = maximizing
            ? Search.Maximize(evaluator, Stop.Evaluations(60), progress: progress)
            : Search.Minimize(evaluator, Stop.Evaluations(60), progress: progress);

        Assert.Equal([new FailureCause(Cause, result.Evaluations)], result.Failures.Causes);
        Assert.Contains(Cause, result.Reason.Message);
        Assert.Contains($"{result.Evaluations} failed", shown.ToString());
        Assert.Contains(Cause, shown.ToString());
        Assert.Equal(result.Failures, journal.Failures);
        Assert.All(Journal.Read(Path).ThrowIfFail(), entry => Assert.Equal(Cause, entry.Outcome.Failure));
    }

    [Theory]
    [MemberData(nameof(Stacks))]
    public void Every_stack_counts_what_the_objective_threw_or_returned_as_NaN_and_a_checkpoint_keeps_the_count(string name)
    {
        var (strategy, calls) = (Catalogue.Make(name, 3), 0);
        double Patchy(ReadOnlySpan<double> x) => ++calls % 7 == 0 ? Mistyped(x) : calls % 7 == 3 && calls < 20 ? double.NaN : Problems.Rugged(x);

        var result = strategy.Minimize(Evaluator.Serial(Patchy).WithFailuresAsNaN(), Stop.Evaluations(100));

        Assert.Equal([new(Cause, calls / 7), new FailureCause("The value was NaN.", 3)], result.Failures.Causes);
        Assert.Equal(calls / 7 + 3, result.Failures.Count);
        Assert.Contains(Cause, result.ToString());
        Assert.Equal(result.Failures.Count, strategy.Load(result.State.Bytes()).ThrowIfFail().Failures.Count);
    }

    [Fact]
    public void Causes_that_all_differ_are_bounded_and_stay_text_in_a_file_and_on_a_terminal()
    {
        var calls = 0;
        var evaluator = Evaluator.Serial(_ => Outcome.Failed($"{++calls} \u001b[2J\n\"point\":[\ud800" + new string('x', 50_000)));
        using var journal = Journal.Open(Path, flushToDisk: false).ThrowIfFail();

        var result = Search.Minimize(evaluator.WithJournal(journal), Stop.Evaluations(30));

        Assert.Equal(["1", "2", "3", "4", "5", "6", "7", "30"], result.Failures.Causes.Select(cause => cause.Message.Split(' ')[0]));
        Assert.All(result.Failures.Causes, cause => Assert.InRange(cause.Message.Length, 1000, 2000));
        Assert.Equal(result.Failures, Journal.Replay(Path, Search).ThrowIfFail().Last().Failures);
        Assert.Matches("^[ -~]{1,300}$", new SearchProgress { Failures = result.Failures }.ToString());
    }

    [Fact]
    public void An_interrupted_round_counts_its_failures()
    {
        using var cut = new CancellationTokenSource();
        var calls = 0;
        Outcome Failing(ReadOnlySpan<double> x)
        {
            (++calls == 3 ? cut : null)?.Cancel();
            return Outcome.Failed("No licence.");
        }

        var result = Search.Minimize(Evaluator.Serial(Failing), cancellationToken: cut.Token);

        Assert.Equal((StopKind.Cancelled, 3), (result.Reason.Kind, result.Failures.Count));
        Assert.Contains("No licence.", result.Reason.Message);
    }

    [Fact]
    public void Once_the_objective_is_mended_retrying_gives_the_run_that_never_failed()
    {
        Run(Mistyped, retryFailures: false);
        var f = new Recorder();

        Assert.False(Run(f.Evaluate, retryFailures: false).HasBest);
        var mended = Run(f.Evaluate, retryFailures: true);

        Assert.Equal(Search.Minimize(Problems.Rugged, Stop.Evaluations(120)).State.Bits(), mended.State.Bits());
        Assert.Equal(mended, Run(f.Evaluate, retryFailures: false));
        Assert.Equal(120, f.Calls);
        using var journal = Journal.Open(Path).ThrowIfFail();
        Assert.Equal((120, Failures.None), (journal.Count, journal.Failures));
    }

    [Fact]
    public void Retrying_after_an_outage_makes_only_the_failed_evaluations_again_and_keeps_all_others()
    {
        var first = new Recorder(call => _ = call is >= 20 and < 45 ? throw new IOException("The share is gone.") : 0);
        Run(first.Evaluate, retryFailures: false);
        var second = new Recorder();

        var mended = Run(second.Evaluate, retryFailures: true);

        Assert.Equal((25, 120, 0), (second.Calls, mended.Evaluations, mended.Failures.Count));
        Assert.Equal(first.Finished.Concat(second.Finished).MinBy(call => call.Value), mended.Best);
        Assert.Equal(mended.State.Bits(), Journal.Replay(Path, Search).ThrowIfFail().Last().Bits());
    }

    [Fact]
    public void Further_objectives_pass_through_populations_constraints_and_a_journal()
    {
        var state = Cma.Full([1, 2], 1).SubjectTo(x => x[0]).Start();
        using var journal = Journal.Open(Path).ThrowIfFail();
        Vec[] expected = [.. state.Ask().Select(x => Vec.Of(x[1], double.PositiveInfinity))];

        var told = state.Ask().Evaluate(Evaluator.Parallel(x => new Outcome(x[0]) { FurtherObjectives = [x[1], double.PositiveInfinity] }).WithJournal(journal));

        Assert.Equal(expected, told.FurtherObjectives);
        Assert.Equal(expected, state.Strategy.Measure(told).WithValues(told.Values).For(state.Ask()).FurtherObjectives);
        Assert.Equal(told.Outcomes, state.Ask().Evaluate(Evaluator.Serial(Mistyped).WithJournal(journal)).Outcomes);
        Assert.Empty(state.Ask().Evaluate(Problems.Sphere).FurtherObjectives);
    }

    [Fact]
    public async Task When_the_objective_throws_and_the_last_checkpoint_fails_too_both_reach_the_caller()
    {
        var path = folder["lost/run.json"];
        Evaluator Breaking() => Evaluator.Serial(new Recorder(call =>
        {
            if (call > 18)
            {
                Directory.Delete(folder["lost"], recursive: true);
                File.WriteAllText(folder["lost"], "");
                Mistyped([]);
            }
        }).Evaluate);

        var blocking = Assert.Throws<EvaluationException>(() => Search.Start().Evolve(Breaking()).WithCheckpoints(path, generations: 9).ToResult());
        File.Delete(folder["lost"]);
        var awaited = await Assert.ThrowsAsync<EvaluationException>(
            () => Search.Start().EvolveAsync(Breaking()).WithCheckpoints(path, generations: 9).ToResultAsync());

        Assert.All([blocking, awaited], error =>
        {
            Assert.Equal(Search.Start().Step(Problems.Rugged, 3), error.State);
            Assert.Equal([typeof(FileNotFoundException), typeof(IOException)], ((AggregateException)error.InnerException!).InnerExceptions.Select(e => e.GetType()));
            Assert.Contains(folder["lost"], error.Message);
        });
    }

    [Fact]
    public void A_cancelled_search_whose_last_checkpoint_fails_throws_and_still_has_its_result()
    {
        using var cut = new CancellationTokenSource();
        var f = new Recorder(call => (call == 20 ? cut : null)?.Cancel());
        var states = Search.Start().Evolve(f.Evaluate, cancellationToken: cut.Token).Observe(_ => { }, _ => throw new IOException("The disk is full."));

        var error = Assert.ThrowsAny<IOException>(() => states.ToResult());

        Assert.Equal(20, Assert.IsType<SearchInterruptedException>(error.InnerException!.InnerException).Result.Evaluations);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_cancellation_callback_may_join_a_worker_that_still_reports(bool journaled)
    {
        using var journal = Journal.Open(Path, flushToDisk: false).ThrowIfFail();
        var watched = new Joining().WithTimeout(TimeSpan.FromHours(1));

        var search = Search.MinimizeAsync(journaled ? watched.WithJournal(journal) : watched).WaitAsync(TimeSpan.FromMinutes(1));

        Assert.Equal([1], (await Assert.ThrowsAsync<EvaluationException>(() => search)).Finished.Outcomes.Keys);
    }

    private static double Mistyped(ReadOnlySpan<double> x) => throw new FileNotFoundException("No modle.exe here.");

    private Result Run(Objective f, bool retryFailures)
    {
        using var journal = Journal.Open(Path, flushToDisk: false).ThrowIfFail();
        return Search.Minimize(Evaluator.Serial(f).WithFailuresAsNaN().WithJournal(journal, retryFailures), Stop.Evaluations(120));
    }

    private sealed class Joining : Evaluator
    {
        public override Task EvaluateAsync(Assignment work, CancellationToken cancellationToken)
        {
            var worker = new Thread(() => work.Report(1, new(1))) { IsBackground = true };
            using var joining = cancellationToken.Register(() =>
            {
                worker.Start();
                worker.Join();
            });
            work.Fail(0, new InvalidOperationException());
            return Task.CompletedTask;
        }
    }
}
