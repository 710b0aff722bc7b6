using System.Collections.Concurrent;

namespace Cmaes.Functional;

/// <summary>The one order in which decorators make sense, innermost first. A timeout lies inside them all.</summary>
internal enum Layer
{
    Retries,
    Tolerance,
    Journal,
}

/// <summary>An evaluator around another, which keeps its layer whatever is added later.</summary>
internal abstract class Decorator(Evaluator inner, Layer layer) : Evaluator
{
    internal sealed override int MostAtOnce => Inner.MostAtOnce;

    internal sealed override bool MayBlock => Inner.MayBlock;

    protected Evaluator Inner { get; } = inner;

    private Layer Layer { get; } = layer;

    public static Evaluator Insert(Evaluator evaluator, Decorator added) =>
        evaluator is Decorator outer && outer.Layer > added.Layer ? outer.Around(Insert(outer.Inner, added)) : added.Around(evaluator);

    internal sealed override Evaluator Limited(TimeLimit limit) => Around(Inner.Limited(limit));

    protected abstract Decorator Around(Evaluator other);
}

/// <summary>Makes further passes over the points that failed.</summary>
internal sealed class RetryingEvaluator(Evaluator inner, int retries, Func<Exception, bool>? when) : Decorator(inner, Layer.Retries)
{
    public override async Task EvaluateAsync(Assignment work, CancellationToken cancellationToken)
    {
        for (var (pending, left) = (work.Indices, retries); pending.Count > 0 && !cancellationToken.IsCancellationRequested; left--)
        {
            var (again, mayRetry) = (new ConcurrentQueue<int>(), left > 0);
            await Inner.EvaluateAsync(work with { Indices = pending, Fail = Fail }, cancellationToken).ConfigureAwait(false);
            pending = [.. again.Distinct().Order()];

            void Fail(int index, Exception error)
            {
                if (mayRetry && (when?.Invoke(error) ?? true))
                {
                    again.Enqueue(index);
                }
                else
                {
                    work.Fail(index, error);
                }
            }
        }
    }

    protected override Decorator Around(Evaluator other) => new RetryingEvaluator(other, retries, when);
}

internal sealed class TolerantEvaluator(Evaluator inner, Func<Exception, bool>? when) : Decorator(inner, Layer.Tolerance)
{
    public override Task EvaluateAsync(Assignment work, CancellationToken cancellationToken)
    {
        return Inner.EvaluateAsync(work with { Fail = Fail }, cancellationToken);

        void Fail(int index, Exception error)
        {
            // What an objective throws while it is being cancelled says nothing about the point, and must not reach a journal as its value.
            if (!cancellationToken.IsCancellationRequested && (when?.Invoke(error) ?? true))
            {
                work.Report(index, Outcome.Failed(error));
            }
            else
            {
                work.Fail(index, error);
            }
        }
    }

    protected override Decorator Around(Evaluator other) => new TolerantEvaluator(other, when);
}
