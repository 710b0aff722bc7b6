using System.Runtime.InteropServices;

namespace Cmaes.Functional;

/// <summary>One point at a worker, from its first poll until its answer is forgotten. The <see cref="Workshop"/>'s lock guards it.</summary>
internal sealed class Job(Poll first, Func<Vec, CancellationToken, Task<Outcome>> objective, Action<Guid> expire) : IDisposable
{
    private readonly CancellationTokenSource unwanted = new();
    private readonly Timer lease = new(id => expire((Guid)id!), first.Job, first.Lease, Timeout.InfiniteTimeSpan);
    private double[] point = first.Point ?? new double[first.Announced];

    public Guid Id { get; } = first.Job;

    public Guid Search { get; } = first.Search;

    public bool IsBrief { get; } = first.IsBrief;

    public bool IsWanted => !unwanted.IsCancellationRequested;

    /// <summary>What a point that comes in pieces needs next; null once it is whole.</summary>
    public Wants? Wants { get; private set; } = first.Point is null ? new(0) : null;

    public TaskCompletionSource<Reply> Reply { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Renew(TimeSpan time) => lease.Change(time, Timeout.InfiniteTimeSpan);

    /// <summary>Takes the piece if it is the next one, and tells whether that made the point whole.</summary>
    public bool Completes(Piece? piece)
    {
        if (piece is null || piece.Offset != Wants?.Offset)
        {
            return false;
        }

        var bytes = MemoryMarshal.AsBytes(point.AsSpan());
        piece.Bytes.CopyTo(bytes[piece.Offset..]);
        var end = piece.Offset + piece.Bytes.Length;
        Wants = end < bytes.Length ? new(end) : null;
        return Wants is null;
    }

    /// <summary>Hands the point over to the objective, so that an answer which is kept does not keep its point.</summary>
    public Task<Outcome> Evaluate()
    {
        Vec handed = point;
        point = [];
        return objective(handed, unwanted.Token);
    }

    /// <summary>Ends the lease, and cancels an evaluation that is under way.</summary>
    public void Dispose()
    {
        lease.Dispose();
        if (!Reply.Task.IsCompleted)
        {
            unwanted.CancelAsync().Ignore();
        }
    }
}
