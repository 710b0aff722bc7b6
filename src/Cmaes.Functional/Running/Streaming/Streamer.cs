using System.Runtime.ExceptionServices;
using System.Threading.Channels;

namespace Cmaes.Functional;

/// <summary>One streaming search. A free worker takes the next trial at once; one loop tells the outcomes as they arrive, so nothing here needs a lock.</summary>
internal sealed class Streamer
{
    private readonly Channel<(Trial Trial, Task<Population> Evaluation)> arrivals = Channel.CreateUnbounded<(Trial, Task<Population>)>(new() { SingleReader = true });
    private readonly TrialLog log;
    private readonly Evaluator evaluator;
    private readonly int workers;
    private readonly long budget;
    private readonly Stop rule;
    private readonly Queue<Trial> resumed;
    private int running;
    private StopReason? reason;
    private ExceptionDispatchInfo? failure;

    public Streamer(State start, Evaluator evaluator, int workers, Stop stop, bool hasTimeLimit)
    {
        this.workers = Math.Min(workers, evaluator.MostAtOnce);
        (log, this.evaluator) = evaluator is JournaledEvaluator journaled
            ? journaled.Streaming(start, this.workers)
            : (new(new(start, this.workers), this.workers), evaluator);
        resumed = new(log.Trials.UnderWay);

        // A rule on evaluations leaves room for a whole round, and a stream can spend the budget to the last.
        budget = stop.EvaluationLimit ?? long.MaxValue;
        var others = new AnyOf([.. AnyOf.PartsOf(stop).Where(part => part is not EvaluationsRule)]);
        rule = others.OrGivingUp(hasOtherLimit: hasTimeLimit || stop.IsLimit());
    }

    public Trials Trials => log.Trials;

    private bool IsOver => reason is not null || failure is not null;

    /// <param name="watch">Sees the search after each arrival.</param>
    /// <param name="interruption">Ends the search early.</param>
    public async Task<Result> RunAsync(Action<Trials> watch, Interruption interruption)
    {
        using var unwanted = CancellationTokenSource.CreateLinkedTokenSource(interruption.Token());
        Attempt(Review);
        Attempt(() => Fill(interruption, unwanted.Token));
        while (running > 0)
        {
            if (IsOver)
            {
                await unwanted.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            var (trial, evaluation) = await arrivals.Reader.ReadAsync(CancellationToken.None).ConfigureAwait(false);
            running--;
            Attempt(() => Take(trial, evaluation));
            Attempt(() => Fill(interruption, unwanted.Token));
            Attempt(() => watch(Trials));
        }

        if (failure?.SourceException is EvaluationException failed)
        {
            throw failed.From(Trials.State);
        }

        failure?.Throw();
        return new(Trials.State, reason ?? (Trials.Evaluations >= budget ? Spent() : interruption.Reason()));
    }

    // Whatever goes wrong, the trials under way are still awaited and recorded.
    private void Attempt(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error)
        {
            failure ??= ExceptionDispatchInfo.Capture(error);
        }
    }

    private void Review()
    {
        reason ??= rule.Test(Trials.Counted) ?? Trials.Ended;
    }

    private void Fill(Interruption interruption, CancellationToken token)
    {
        while (!IsOver && running < workers && Trials.Evaluations + running < budget && !interruption.Token().IsCancellationRequested)
        {
            if ((resumed.TryDequeue(out var unfinished) ? unfinished : log.Ask().OrNull()) is not { } trial)
            {
                // Asking may have told a last round.
                reason ??= log.Trials.Settled().Ended;
                return;
            }

            Start(trial, token);
        }
    }

    private void Start(Trial trial, CancellationToken token)
    {
        var samples = trial.AskedBy(Trials.Counted);
        running++;

        // An evaluator may work on the thread that calls it, and the pool starts threads beyond the number of processors only slowly.
        var options = evaluator.MayBlock ? TaskCreationOptions.LongRunning : TaskCreationOptions.None;
        _ = Task.Factory.StartNew(() => Round.EvaluateAsync(evaluator, samples, token), CancellationToken.None, options, TaskScheduler.Default)
            .Unwrap()
            .ContinueWith(done => arrivals.Writer.TryWrite((trial, done)), CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
    }

    private void Take(Trial trial, Task<Population> evaluation)
    {
        try
        {
            log.Tell(trial.Number, evaluation.GetAwaiter().GetResult().OutcomeAt(0), default, closesRounds: !IsOver);
            Review();
        }
        catch (RoundCancelledException)
        {
            // The trial stays under way, for a search that resumes.
        }
    }

    private StopReason Spent() => new(
        StopKind.Evaluations, Invariant($"The budget of {budget} evaluations is spent. To search on, continue from the final state with a larger one."));
}
