namespace Cmaes.Functional;

/// <summary>
/// What an <see cref="Evaluator"/> is to evaluate, and where the answers go. Both callbacks may be called from several threads at once.
/// Only the first answer for an index counts. A decorator hands on a changed copy, as in <c>work with { Indices = rest }</c>.
/// </summary>
/// <param name="Samples">All points of the round.</param>
/// <param name="Indices">The distinct places in <paramref name="Samples"/> that need an answer; at least one.</param>
/// <param name="Report">Takes an index and its outcome, as soon as that evaluation has finished.</param>
/// <param name="Fail">Takes an index and what the objective threw for it. Go on with the other points: the token is cancelled if the search is to end.</param>
public sealed record Assignment(Samples Samples, IReadOnlyList<int> Indices, Action<int, Outcome> Report, Action<int, Exception> Fail);
