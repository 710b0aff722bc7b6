namespace Cmaes.Functional;

/// <summary>What a worker can do.</summary>
[GenerateSerializer, Immutable, Alias("cmaes.offer")]
internal sealed record Offer([property: Id(0)] string[] Objectives, [property: Id(1)] int Slots);

/// <summary>
/// Starts an evaluation, or asks after it. It is repeated until there is an answer, so no Orleans call lasts longer than a moment, and each
/// reply is a sign of life.
/// </summary>
/// <param name="Job">The same in every repeat, which makes repeats harmless.</param>
/// <param name="Objective">The objective's name.</param>
/// <param name="Point">Left out once the worker has confirmed the job.</param>
/// <param name="Hold">How long the worker waits for the evaluation before it replies that it is running.</param>
/// <param name="Lease">How long the worker keeps a job that nobody asks after.</param>
[GenerateSerializer, Immutable, Alias("cmaes.poll")]
internal sealed record Poll(
    [property: Id(0)] Guid Job, [property: Id(1)] string Objective, [property: Id(2)] double[]? Point, [property: Id(3)] TimeSpan Hold,
    [property: Id(4)] TimeSpan Lease);

[GenerateSerializer, Immutable, Alias("cmaes.reply")]
internal abstract record Reply;

[GenerateSerializer, Immutable, Alias("cmaes.running")]
internal sealed record Running : Reply;

/// <summary>The worker has no free slot, or has let the job's lease run out.</summary>
[GenerateSerializer, Immutable, Alias("cmaes.declined")]
internal sealed record Declined : Reply;

[GenerateSerializer, Immutable, Alias("cmaes.finished")]
internal sealed record Finished([property: Id(0)] double Value, [property: Id(1)] double[] Constraints) : Reply;

[GenerateSerializer, Immutable, Alias("cmaes.fault")]
internal sealed record Fault([property: Id(0)] string TypeName, [property: Id(1)] string Message, [property: Id(2)] string Details) : Reply;

/// <summary>The relay's word that the worker did not reply.</summary>
[GenerateSerializer, Immutable, Alias("cmaes.unreachable")]
internal sealed record Unreachable : Reply;
