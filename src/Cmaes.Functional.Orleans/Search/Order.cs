using System.Threading.Channels;

namespace Cmaes.Functional;

/// <summary>One call of the evaluator. Its answers are posted to the caller's own loop, so a slow callback holds up no worker.</summary>
internal sealed class Order
{
    private readonly Channel<Action> answers = Channel.CreateUnbounded<Action>(new() { SingleReader = true });
    private readonly Assignment work;

    public Order(Assignment work)
    {
        this.work = work;
        Points = [.. work.Indices.Select(index => new OpenPoint(this, index))];
    }

    public Samples Samples => work.Samples;

    public OpenPoint[] Points { get; }

    public TimeSpan WithoutWorkers { get; set; }

    public void Report(int index, Finished finished) => answers.Writer.TryWrite(() => work.Report(index, finished.ToOutcome()));

    public void Fail(int index, Exception error) => answers.Writer.TryWrite(() => work.Fail(index, error));

    /// <summary>Ends the call with an exception of its own, after the answers that it has.</summary>
    public void End(Exception error) => answers.Writer.TryComplete(error);

    /// <summary>Hands on the answers until all have come, or the call is cancelled.</summary>
    public async Task Deliver(CancellationToken token)
    {
        using var cancelling = token.UnsafeRegister(_ => answers.Writer.TryComplete(), null);
        var missing = Points.Length;
        while (missing > 0 && await answers.Reader.WaitToReadAsync(CancellationToken.None).ConfigureAwait(false))
        {
            for (; answers.Reader.TryRead(out var answer); missing--)
            {
                answer();
            }
        }
    }
}
