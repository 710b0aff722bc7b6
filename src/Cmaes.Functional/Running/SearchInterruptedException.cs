namespace Cmaes.Functional;

/// <summary>
/// Ends a sequence of states that was cancelled or ran out of time. It passes through any operator, and <c>ToResult</c>, <c>Minimize</c> and
/// <c>Maximize</c> return its <see cref="Result"/> instead of throwing.
/// </summary>
public sealed class SearchInterruptedException : OperationCanceledException
{
    internal SearchInterruptedException(Result result, CancellationToken token)
        : base(result.Reason.Message, token) => Result = result;

    /// <summary>The best so far, with the reason <see cref="StopKind.Cancelled"/> or <see cref="StopKind.TimeLimit"/>.</summary>
    public Result Result { get; }
}
