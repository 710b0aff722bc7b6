namespace Cmaes.Functional;

/// <summary>What the silo's builder has been told. It changes only until the silo is built.</summary>
internal sealed class WorkerSetup
{
    /// <summary>Each returns at once, as it is called on Orleans' scheduler.</summary>
    public Dictionary<string, Func<Vec, CancellationToken, Task<Outcome>>> Objectives { get; } = new(StringComparer.Ordinal);

    public int Slots { get; set; } = Environment.ProcessorCount;

    public SlotThreads Threads { get; } = new();
}
