using System.Runtime.CompilerServices;

namespace Cmaes.Functional;

/// <summary>The path of a plain objective, which costs a round no more than <see cref="Samples.Evaluate(Objective)"/> does.</summary>
internal sealed class SerialEvaluator(Objective objective) : Evaluator
{
    internal override int MostAtOnce => 1;

    private Evaluator General => Serial(ThreadedEvaluator.Lift(objective));

    public override Task EvaluateAsync(Assignment work, CancellationToken cancellationToken) => General.EvaluateAsync(work, cancellationToken);

    internal override Evaluator Limited(TimeLimit limit) => General.Limited(limit);

    internal override Population Evaluate(Samples samples, CancellationToken token)
    {
        var (values, done) = (new double[samples.Count], 0);
        try
        {
            samples.Evaluate(objective, values, ref done, token);
        }
        catch (Exception error)
        {
            var finished = First(done, values, samples);
            throw token.IsCancellationRequested ? new RoundCancelledException(finished, token) : new EvaluationException(finished, done, error);
        }

        return new(samples, Vec.Own(values));
    }

    private static PartialPopulation First(int count, double[] values, Samples samples) =>
        Enumerable.Range(0, count).Aggregate(new PartialPopulation(samples), (finished, k) => finished.With(k, values[k]));
}

/// <summary>The calling thread and <c>degree − 1</c> others, each taking the next point when it is free.</summary>
internal sealed class ThreadedEvaluator(Simulation objective, int? chosenDegree) : Evaluator
{
    private readonly int degree = chosenDegree ?? Environment.ProcessorCount;

    internal override int MostAtOnce => chosenDegree ?? int.MaxValue;

    public static Simulation Lift(Objective objective) => x => new(objective(x));

    public override Task EvaluateAsync(Assignment work, CancellationToken cancellationToken)
    {
        // The pool starts threads beyond the number of processors only slowly.
        var options = degree > Environment.ProcessorCount ? TaskCreationOptions.LongRunning : TaskCreationOptions.None;
        var taken = new StrongBox<int>(-1);
        Task[] workers =
            [.. Enumerable.Range(0, Math.Clamp(work.Indices.Count, 1, degree)).Select(_ => new Task(() => Work(work, taken, cancellationToken), options))];
        Array.ForEach(workers[1..], worker => worker.Start(TaskScheduler.Default));
        workers[0].RunSynchronously(TaskScheduler.Default);

        // Waiting takes over a worker that a busy pool has not started yet. The returned task carries any exception.
        Array.ForEach(workers, worker => worker.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult());
        return Task.WhenAll(workers);
    }

    // A call that may be left behind needs a thread and a point of its own.
    internal override Evaluator Limited(TimeLimit limit) => new AsyncEvaluator(
        (x, _) => Task.Factory.StartNew(() => objective(x), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default), degree, MostAtOnce)
            .Limited(limit);

    [SkipLocalsInit]
    private void Work(Assignment work, StrongBox<int> taken, CancellationToken token)
    {
        using var point = new Workspace(work.Samples.Dimension, stackalloc double[Workspace.StackLength]);
        while (!token.IsCancellationRequested && Interlocked.Increment(ref taken.Value) is var next && next < work.Indices.Count)
        {
            var index = work.Indices[next];
            work.Samples.CopyTo(index, point.Span);
            Outcome outcome;
            try
            {
                outcome = objective(point.Span);
            }
            catch (Exception error) when (!error.IsCancellationOf(token))
            {
                work.Fail(index, error);
                continue;
            }

            work.Report(index, outcome);
        }
    }
}

internal sealed class AsyncEvaluator(Func<Vec, CancellationToken, Task<Outcome>> objective, int concurrency, int? mostAtOnce = null) : Evaluator
{
    internal override int MostAtOnce => mostAtOnce ?? concurrency;

    internal override bool MayBlock => false;

    /// <summary>Answers each index with what a function of it gives or throws.</summary>
    public static Task ForEachAsync(
        Assignment work, Func<int, CancellationToken, Task<Outcome>> evaluate, int concurrency, CancellationToken cancellationToken) =>
        System.Threading.Tasks.Parallel.ForEachAsync(
            work.Indices,
            new ParallelOptions { MaxDegreeOfParallelism = concurrency, CancellationToken = cancellationToken },
            async (index, token) =>
            {
                Outcome outcome;
                try
                {
                    outcome = await evaluate(index, token).ConfigureAwait(false);
                }
                catch (Exception error) when (!error.IsCancellationOf(token))
                {
                    work.Fail(index, error);
                    return;
                }

                work.Report(index, outcome);
            });

    public override Task EvaluateAsync(Assignment work, CancellationToken cancellationToken) =>
        ForEachAsync(work, (index, token) => objective(work.Samples[index], token), concurrency, cancellationToken);

    internal override Evaluator Limited(TimeLimit limit) => new AsyncEvaluator((x, token) => Within(limit, x, token), concurrency, mostAtOnce);

    private async Task<Outcome> Within(TimeLimit limit, Vec x, CancellationToken token)
    {
        using var timer = limit.Start();
        using var unwanted = CancellationTokenSource.CreateLinkedTokenSource(token, timer.Token);
        var either = unwanted.Token;
        try
        {
            // On another thread, in case the objective blocks before it first awaits.
            return await Task.Run(() => objective(x, either), either).WaitAsync(timer.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (timer.IsCancellationRequested)
        {
            await unwanted.CancelAsync().ConfigureAwait(false);
            throw limit.Exceeded();
        }
    }
}
