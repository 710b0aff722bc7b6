namespace Cmaes.Functional;

/// <summary>A point that a streaming search wants evaluated.</summary>
/// <param name="Number">Its name in <see cref="Trials.Tell(long, Outcome)"/>. Numbers count up from the first state's <see cref="State.Evaluations"/>.</param>
/// <param name="Point">The point, in the user's coordinates.</param>
public sealed record Trial(long Number, Vec Point)
{
    internal Samples AskedBy(State state) => new(new TrialPoint(Number, Point), state);

    /// <summary>The trial as a population of one, with its violation.</summary>
    internal Population Measured(Outcome outcome, State state) => state.Strategy.Measure(AskedBy(state).With([outcome]));
}

/// <summary>A trial that was handed out, and where it came from.</summary>
/// <param name="Trial">Its number and point.</param>
/// <param name="Run">The asking state's <see cref="State.Restarts"/>.</param>
/// <param name="Generation">The asking state's <see cref="State.Generation"/>.</param>
/// <param name="Place">Its index in that state's samples, or <see cref="Spare"/> or <see cref="Unasked"/>.</param>
internal sealed record Issued(Trial Trial, int Run, long Generation, int Place)
{
    /// <summary>A further sample of the state, beyond its round.</summary>
    public const int Spare = -1;

    public const int Unasked = -2;

    public static Issued Restore(Snapshot saved, int dimension) => new(
        new(saved.GetInteger("number", least: 0), saved.GetVec("point", dimension)),
        (int)saved.GetInteger("run", 0, int.MaxValue),
        saved.GetInteger("generation", least: 0),
        (int)saved.GetInteger("place", Unasked, int.MaxValue));

    public Snapshot Save() => Snapshot.Empty
        .With("number", Trial.Number).With("point", Trial.Point).With("run", Run).With("generation", Generation).With("place", Place);
}

/// <summary>A finished trial that the state has not been told yet.</summary>
internal sealed record Arrival(Issued Issued, Outcome Outcome, double Violation)
{
    public static Arrival Restore(Snapshot saved, int dimension) =>
        new(Issued.Restore(saved, dimension), Outcome.Restore(saved.GetChild("outcome")), saved.GetNumber("violation"));

    public Snapshot Save() => Issued.Save().With("outcome", Outcome.Save()).With("violation", Violation);
}
