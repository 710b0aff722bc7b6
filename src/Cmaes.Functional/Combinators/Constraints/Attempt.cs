namespace Cmaes.Functional;

/// <summary>How an attempt ranks its samples. Each is taken up when the one before has visibly failed. Checkpoints store the numbers.</summary>
internal enum Caution
{
    /// <summary>By the Lagrangian from the start.</summary>
    None = 0,

    /// <summary>By ranks, which no size of f can outweigh, while the distribution is wide; by the Lagrangian where it is thin.</summary>
    WhileWide = 1,

    /// <summary>By the penalty, which ignores f outside the constraints.</summary>
    Throughout = 2,
}

/// <summary>One start of the inner strategy under constraints.</summary>
/// <param name="Caution">How it ranks.</param>
/// <param name="Start">Its first mean.</param>
/// <param name="EarlierGenerations">Those of the attempts before it.</param>
/// <param name="EarlierRestarts">The starts before it.</param>
internal sealed record Attempt(Caution Caution, Vec Start, long EarlierGenerations = 0, int EarlierRestarts = 0)
{
    public static Attempt Restore(Snapshot saved, int n) => new(
        (Caution)saved.GetInteger("caution", 0, (int)Caution.Throughout),
        saved.GetVec("start", n),
        saved.GetInteger("earlierGenerations", least: 0),
        (int)saved.GetInteger("earlierRestarts", 0, int.MaxValue));

    public Strategy Applied(Strategy strategy) => Caution == Caution.None ? strategy : strategy.WithSetup(strategy.Setup with { Mean = Start });

    public Snapshot Save() => Snapshot.Empty
        .With("caution", (int)Caution)
        .With("start", Start)
        .With("earlierGenerations", EarlierGenerations)
        .With("earlierRestarts", EarlierRestarts);
}
