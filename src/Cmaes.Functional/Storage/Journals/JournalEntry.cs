namespace Cmaes.Functional;

/// <summary>One finished evaluation, as a journal holds it.</summary>
/// <param name="Evaluation">Its zero-based number in the whole search, counted as in the serial run.</param>
/// <param name="Run">The <see cref="State.Restarts"/> of the state that asked.</param>
/// <param name="Generation">The <see cref="State.Generation"/> of the state that asked.</param>
/// <param name="Index">Its place in that state's samples.</param>
/// <param name="Point">What the objective was given.</param>
/// <param name="Outcome">What it returned.</param>
public sealed record JournalEntry(long Evaluation, int Run, long Generation, int Index, Vec Point, Outcome Outcome)
{
    /// <summary>Whether the point came from <see cref="Samples.Inject"/>.</summary>
    public bool Injected { get; init; }

    /// <summary>The <see cref="State.Evaluations"/> of the state that asked. Every round of a search has its own.</summary>
    internal long Round => Evaluation - Index;
}
