namespace Cmaes.Functional;

/// <summary>What a worker can do.</summary>
/// <param name="Objectives">Their names.</param>
/// <param name="Slots">How many evaluations it runs at a time.</param>
/// <param name="MessageLimit">The most bytes of a message on the way to it. It is 0 from a worker of release 1.0.</param>
[GenerateSerializer, Immutable, Alias("cmaes.offer")]
internal sealed record Offer([property: Id(0)] string[] Objectives, [property: Id(1)] int Slots, [property: Id(2)] int MessageLimit)
{
    // Orleans writes a tag before each number, and the rest of a message is far shorter than this.
    private const int BytesPerNumber = sizeof(double) + 1;
    private const int OtherBytes = 1024;

    // Orleans' own, for a worker that does not tell.
    private const int DefaultLimit = 100 * 1024 * 1024;

    /// <summary>Whether the worker takes points in pieces, and lets them wait for a slot.</summary>
    public bool IsCurrent => MessageLimit > 0;

    /// <summary>The most numbers of a point or an answer.</summary>
    public int MostNumbers => Math.Max((IsCurrent ? MessageLimit : DefaultLimit) - OtherBytes, 0) / BytesPerNumber;

    public bool Takes(int numbers) => numbers <= MostNumbers;

    /// <summary>Why so many numbers cannot travel.</summary>
    public string Refusal(string what, int numbers) =>
        Invariant($"{what} has {numbers} numbers, but Orleans' message limit allows {MostNumbers}. ") +
        Invariant($"Raise MaxMessageBodySize to {(long)BytesPerNumber * numbers + OtherBytes} or more, in the SiloMessagingOptions of every silo ") +
        "and the ClientMessagingOptions of a client.";
}

/// <summary>
/// Starts an evaluation, or asks after it. It is repeated until there is an answer, so no Orleans call lasts longer than a moment, and each
/// reply is a sign of life.
/// </summary>
/// <param name="Job">The same in every repeat, which makes repeats harmless.</param>
/// <param name="Objective">The objective's name.</param>
/// <param name="Point">A small point, in the first poll only.</param>
/// <param name="Hold">How long the worker waits for the evaluation before it replies that it is running.</param>
/// <param name="Lease">How long the worker keeps a job that nobody asks after.</param>
[GenerateSerializer, Immutable, Alias("cmaes.poll")]
internal sealed record Poll(
    [property: Id(0)] Guid Job, [property: Id(1)] string Objective, [property: Id(2)] double[]? Point, [property: Id(3)] TimeSpan Hold,
    [property: Id(4)] TimeSpan Lease)
{
    /// <summary>The evaluator that asks.</summary>
    [Id(5)]
    public Guid Search { get; init; }

    /// <summary>Whether the evaluation should end well within the hold, so that another point may wait for its slot.</summary>
    [Id(6)]
    public bool IsBrief { get; init; }

    /// <summary>The dimension of a point that is to come in pieces, else 0.</summary>
    [Id(7)]
    public int Announced { get; init; }

    [Id(8)]
    public Piece? Piece { get; init; }
}

/// <summary>A stretch of a large point's bytes.</summary>
[GenerateSerializer, Immutable, Alias("cmaes.piece")]
internal sealed record Piece([property: Id(0)] int Offset, [property: Id(1)] byte[] Bytes);

[GenerateSerializer, Immutable, Alias("cmaes.reply")]
internal abstract record Reply;

/// <summary>The worker has a slot for the announced point, and its bytes up to this offset.</summary>
[GenerateSerializer, Immutable, Alias("cmaes.wants")]
internal sealed record Wants([property: Id(0)] int Offset) : Reply;

[GenerateSerializer, Immutable, Alias("cmaes.running")]
internal sealed record Running : Reply;

/// <summary>The worker has no free slot, or does not know the job.</summary>
[GenerateSerializer, Immutable, Alias("cmaes.declined")]
internal sealed record Declined : Reply
{
    /// <summary>Whether the point had been waiting for a slot, and was given back.</summary>
    [Id(0)]
    public bool HasWaited { get; init; }
}

[GenerateSerializer, Immutable, Alias("cmaes.finished")]
internal sealed record Finished([property: Id(0)] double Value, [property: Id(1)] double[] Constraints) : Reply
{
    /// <summary>Null from a worker of release 1.0.</summary>
    [Id(2)]
    public double[]? Objectives { get; init; }

    [Id(3)]
    public string? Failure { get; init; }

    public int Numbers => 1 + Constraints.Length + (Objectives?.Length ?? 0);

    public static Finished Of(Outcome outcome) =>
        new(outcome.Value, outcome.Constraints.ToArray()) { Objectives = outcome.FurtherObjectives.ToArray(), Failure = outcome.Failure };

    public Outcome ToOutcome() => new(Value, Constraints) { FurtherObjectives = Objectives ?? [], Failure = Failure };
}

[GenerateSerializer, Immutable, Alias("cmaes.fault")]
internal sealed record Fault([property: Id(0)] string TypeName, [property: Id(1)] string Message, [property: Id(2)] string Details) : Reply;

/// <summary>The relay's word that the worker did not reply.</summary>
[GenerateSerializer, Immutable, Alias("cmaes.unreachable")]
internal sealed record Unreachable : Reply;
