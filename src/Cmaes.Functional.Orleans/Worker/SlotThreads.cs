using System.Collections.Concurrent;

namespace Cmaes.Functional;

/// <summary>
/// The threads that blocking objectives run on. Orleans' scheduler is the thread pool, and objectives that filled it would keep the silo from
/// answering and have it declared dead. There is one for each call under way, and they are kept, so an objective's thread-local buffers are too.
/// </summary>
internal sealed class SlotThreads
{
    private static readonly TimeSpan Retirement = TimeSpan.FromMinutes(1);

    private readonly ConcurrentStack<Seat> idle = [];

    public Task<Outcome> Run(Simulation objective, Vec point)
    {
        var call = new Call(objective, point, new());
        while (idle.TryPop(out var seat))
        {
            if (seat.TrySetResult(call))
            {
                return call.Answer.Task;
            }
        }

        new Thread(() => Serve(call)) { IsBackground = true, Name = "Cmaes objective" }.UnsafeStart();
        return call.Answer.Task;
    }

    private void Serve(Call? call)
    {
        while (call is not null)
        {
            var answer = Evaluated(call);

            // Seated before the answer frees the slot, so that the next call finds this thread. The answer's continuation runs here,
            // which starts a waiting point without waking any other thread.
            var seat = new Seat();
            idle.Push(seat);
            call.Answer.SetFromTask(answer);
            call = seat.Task.Wait(Retirement) || !seat.TrySetResult(null) ? seat.Task.Result : null;
        }
    }

    private static Task<Outcome> Evaluated(Call call)
    {
        try
        {
            return Task.FromResult(call.Objective(call.Point));
        }
        catch (Exception error)
        {
            return Task.FromException<Outcome>(error);
        }
    }

    private sealed record Call(Simulation Objective, Vec Point, TaskCompletionSource<Outcome> Answer);

    /// <summary>Where an idle thread waits for its next call; null once it has retired.</summary>
    private sealed class Seat : TaskCompletionSource<Call?>;
}
