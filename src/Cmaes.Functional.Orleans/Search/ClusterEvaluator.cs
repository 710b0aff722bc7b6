namespace Cmaes.Functional;

/// <summary>What the rounds of a search on a cluster share.</summary>
internal sealed class ClusterEvaluator(Route route, string objective, Timing timing) : Evaluator
{
    private long longestTicks;

    public Roster Roster { get; } = new(route, objective, timing);

    /// <summary>Whether an attempt may have hung. Until one has finished, nothing says how long is too long.</summary>
    public bool IsOverdue(Attempt attempt) => Volatile.Read(ref longestTicks) is > 0 and var longest && attempt.Age > timing.Overdue(new(longest));

    public async Task<Reply> Run(Attempt attempt, Samples samples, CancellationToken token)
    {
        var reply = await attempt.Run(route, objective, samples, timing, token).ConfigureAwait(false);
        for (var ticks = attempt.Age.Ticks; reply is Finished && Volatile.Read(ref longestTicks) is var longest && longest < ticks;)
        {
            Interlocked.CompareExchange(ref longestTicks, ticks, longest);
        }

        return reply;
    }

    public override Task EvaluateAsync(Assignment work, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(work);
        return new Dispatch(this, work).Run(cancellationToken);
    }
}
