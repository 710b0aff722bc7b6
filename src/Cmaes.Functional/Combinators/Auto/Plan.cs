namespace Cmaes.Functional;

/// <summary>How a run uses the surrogate. The numbers are stored.</summary>
internal enum Modelling
{
    None = 0,
    OnTrial = 1,
    Trusted = 2,
}

/// <summary>One run of a portfolio, with everything filled in.</summary>
internal sealed record Plan(PhaseKind Kind, Launch Launch, Modelling Modelling = Modelling.None)
{
    /// <summary>Whether its trials are handed out one by one, so that no round needs filling for the workers.</summary>
    public bool IsStreamed { get; init; }

    public bool IsFirstDescent => Kind is PhaseKind.QuasiNewton or PhaseKind.Sqp;

    /// <summary>Whether it is one of the openings, which no earlier result cuts short.</summary>
    public bool IsOpening => IsFirstDescent || Kind == PhaseKind.LineSearches;

    public static Plan Restore(Snapshot saved, int n) => new(
        (PhaseKind)saved.GetInteger("kind", 0, (int)PhaseKind.Scouting),
        Launch.Restore(saved.GetChild("launch"), n),
        (Modelling)saved.GetInteger("modelling", 0, (int)Modelling.Trusted))
    {
        IsStreamed = saved.GetFlag("streamed"),
    };

    public Snapshot Save() =>
        Snapshot.Empty.With("kind", (int)Kind).With("launch", Launch.Save())
            .With("modelling", (int)Modelling).With("streamed", IsStreamed);
}
