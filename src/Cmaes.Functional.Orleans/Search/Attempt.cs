using System.Diagnostics;

namespace Cmaes.Functional;

/// <summary>One point on one worker.</summary>
internal sealed class Attempt(OpenPoint point, Member worker, Route route, Timing timing)
{
    // A pause of this process outlasts any patience, but it fails only the one call that is under way.
    private const int LeastSilences = 3;

    private long arrived;
    private volatile bool inDoubt;

    public OpenPoint Point => point;

    public Member Worker => worker;

    /// <summary>How long the worker has had the whole point.</summary>
    public TimeSpan Age => Volatile.Read(ref arrived) == 0 ? TimeSpan.Zero : Stopwatch.GetElapsedTime(arrived);

    /// <summary>Whether the latest call got no reply from the worker.</summary>
    public bool InDoubt => inDoubt;

    /// <summary>Hands over the point, and asks until the reply is not <see cref="Running"/>.</summary>
    public async Task<Reply> Run(Poll question, SemaphoreSlim lanes)
    {
        Reply? reply = null;
        try
        {
            var sent = point.IsLarge && worker.Offer!.IsCurrent ? SendInPieces(question, lanes) : SendWhole(question);
            reply = await sent.ConfigureAwait(false);
            while (reply is Running)
            {
                reply = await Ask(question, question).ConfigureAwait(false);
            }

            return reply;
        }
        finally
        {
            if (reply is null or Running or Unreachable)
            {
                route.Abandon(worker.Address, question.Job);
            }
        }
    }

    private Task<Reply> SendWhole(Poll question)
    {
        Volatile.Write(ref arrived, Stopwatch.GetTimestamp());
        return Ask(question with { Point = point.Order.Samples[point.Index].ToArray() }, question);
    }

    private async Task<Reply> SendInPieces(Poll question, SemaphoreSlim lanes)
    {
        using var upload = new Upload(point.Order.Samples, point.Index, lanes);
        var announcement = question with { Announced = point.Order.Samples.Dimension, Hold = TimeSpan.Zero };
        Reply? reply = null;
        while (reply is null or Wants)
        {
            await upload.TakeLane(point.Unwanted.Token).ConfigureAwait(false);
            var poll = reply is Wants wants ? announcement with { Piece = upload.PieceAt(wants.Offset) } : announcement;

            // A silent worker must not hold up the points of the others.
            reply = await Ask(poll, announcement, whenSilent: upload.LeaveLane).ConfigureAwait(false);
        }

        Volatile.Write(ref arrived, Stopwatch.GetTimestamp());
        return reply;
    }

    /// <summary>
    /// The worker's reply, or <see cref="Unreachable"/> once it has been silent beyond patience. A call that got no reply may still be on its way,
    /// so it is followed by the bare question and never by the same data.
    /// </summary>
    private async Task<Reply> Ask(Poll poll, Poll bare, Action? whenSilent = null)
    {
        var token = point.Unwanted.Token;
        var asked = Stopwatch.GetTimestamp();
        for (var silences = 0; ; poll = bare)
        {
            var reply = await route.Call(relay => relay.Evaluate(worker.Address, poll, timing.WorkerLimit), token).ConfigureAwait(false);
            inDoubt = reply is null or Unreachable;
            worker.Answers = !inDoubt;
            switch (reply)
            {
                case Unreachable when ++silences >= LeastSilences && Stopwatch.GetElapsedTime(asked) >= timing.Patience:
                case not (null or Unreachable):
                    return reply;
                case Unreachable:
                    whenSilent?.Invoke();
                    break;
            }

            await Task.Delay(timing.Beat / 4, token).ConfigureAwait(false);
        }
    }
}
