namespace Cmaes.Functional;

/// <summary>One finished evaluation, as a journal holds it.</summary>
/// <param name="Evaluation">
/// Its zero-based number in the whole search, counted as in the serial run; in a streaming search, the trial's number. A failed evaluation that was
/// tried again has a later entry with the same number.
/// </param>
/// <param name="Run">The <see cref="State.Restarts"/> of the state that asked.</param>
/// <param name="Generation">The <see cref="State.Generation"/> of the state that asked.</param>
/// <param name="Index">Its place in that state's samples; 0 in a streaming search.</param>
/// <param name="Point">What the objective was given.</param>
/// <param name="Outcome">What it returned, or why it failed.</param>
public sealed record JournalEntry(long Evaluation, int Run, long Generation, int Index, Vec Point, Outcome Outcome)
{
    /// <summary>Whether the point came from <see cref="Samples.Inject"/>, or from <see cref="Trials.Add"/>.</summary>
    public bool Injected { get; init; }

    /// <summary>What the line records. Only a streaming search writes other events than evaluations, and users see none of those.</summary>
    internal JournalEvent Event { get; init; }

    /// <summary>The variables of a space that did not exist at this point.</summary>
    internal ValueList<int> Absent { get; init; }

    /// <summary>The <see cref="State.Evaluations"/> of the state that asked. Every round of a search has its own.</summary>
    internal long Round => Evaluation - Index;

    internal bool IsEvaluation => Event is JournalEvent.Evaluated or JournalEvent.Held;

    internal bool HasFailed => IsEvaluation && double.IsNaN(Outcome.Value);

    internal static JournalEntry Of(JournalEvent happened, Trial trial) => new(trial.Number, 0, 0, 0, trial.Point, default) { Event = happened };
}

internal enum JournalEvent
{
    Evaluated,

    /// <summary>A trial finished after the search had stopped, so it closed no round.</summary>
    Held,
    Asked,

    /// <summary>A point of the user's was handed out.</summary>
    Offered,
    Withdrawn,
}
