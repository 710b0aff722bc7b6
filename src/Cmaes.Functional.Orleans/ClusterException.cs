namespace Cmaes.Functional;

/// <summary>
/// The cluster cannot evaluate: no worker offers the objective, none can be reached, or the points are over Orleans' message limit.
/// As the cause of an <see cref="EvaluationException"/>, it says that every worker which took that point was lost.
/// </summary>
public sealed class ClusterException : Exception
{
    internal ClusterException(string message, State? state, Exception? cause = null)
        : base(message, cause) => State = state;

    /// <summary>The last good state, from which the search can go on. Null only for samples that no state asked for.</summary>
    public State? State { get; }
}
