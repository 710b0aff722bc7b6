namespace Cmaes.Tool;

/// <summary>One of the numbers that a study makes as low, or as high, as it can.</summary>
internal sealed record Aim(string Name, bool IsMaximized);

/// <summary>The front that a study of several objectives seeks.</summary>
/// <param name="Reference">The worst value of each objective that is still of interest, or empty.</param>
internal sealed record FrontShape(int Size, Vec Reference);

/// <summary>What a study file says, and the search that follows from it.</summary>
internal sealed record StudyFile
{
    public required string Path { get; init; }

    /// <summary>Its values are a number, a flag or a text for each variable.</summary>
    public required Space<IReadOnlyList<object>> Space { get; init; }

    public required IReadOnlyList<Aim> Objectives { get; init; }

    public required IReadOnlyList<string> Constraints { get; init; }

    public required long Budget { get; init; }

    public required long Seed { get; init; }

    public required int Workers { get; init; }

    public required bool IsNoisy { get; init; }

    public required double? Target { get; init; }

    /// <summary>Null in a study of one objective.</summary>
    public required FrontShape? Front { get; init; }

    /// <summary>Null in a study that is measured by hand.</summary>
    public required StudyProgram? Program { get; init; }

    public IReadOnlyList<Variable> Variables => Space.Variables;

    /// <summary>The names of the numbers that an evaluation gives, in their order.</summary>
    public IReadOnlyList<string> Measured => [.. Objectives.Select(aim => aim.Name), .. Constraints];

    public bool Maximizes => Objectives is [{ IsMaximized: true }];

    public string JournalPath => Beside(".journal");

    private SpaceOptions Options => new()
    {
        Journal = JournalPath,
        Streaming = true,
        Workers = Workers,
        Noisy = IsNoisy,
        Strategy = Front is not null ? Tradeoff : Program is null ? ByHand : null,
    };

    /// <summary>A file with the study's name and another ending.</summary>
    public string Beside(string ending) =>
        (Path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) ? Path[..^".toml".Length] : Path) + ending;

    /// <summary>Takes the journal for writing.</summary>
    public Study Open(bool retryFailures = false)
    {
        RequireObjectivesOfJournal();
        return Space.Open(Budget, Seed, Options with { RetryFailures = retryFailures }, Maximizes).OrRefuse();
    }

    public TrialLog Resume(Study open) => open.Journal.Single().Resume(open.Start, workers: Workers).OrRefuse();

    /// <summary>The search as its journal stands, even while another command writes that.</summary>
    public Trials Replay()
    {
        RequireObjectivesOfJournal();
        return Space.ReplayTrials(Seed, Options, Maximizes).OrRefuse();
    }

    public IReadOnlyList<Finished> ReadTrials() => File.Exists(JournalPath) ? Space.ReadTrials(JournalPath).OrRefuse() : [];

    /// <summary>The outcome of every finished trial by its number, also of those that an edit has left outside the space.</summary>
    public Dictionary<long, Outcome> ReadOutcomes()
    {
        var parts = Enumerable.Range(1, int.MaxValue - 1).Select(part => part == 1 ? JournalPath : $"{JournalPath}.{part}")
            .TakeWhile(File.Exists);
        return parts.SelectMany(part => Journal.Read(part).OrRefuse())
            .GroupBy(entry => entry.Evaluation)
            .ToDictionary(attempts => attempts.Key, attempts => attempts.Last().Outcome);
    }

    /// <param name="numbers">One for each of <see cref="Measured"/>.</param>
    public Outcome OutcomeOf(double[] numbers)
    {
        var values = Objectives.Count > 1 ? Outcome.Of(numbers.AsSpan(..Objectives.Count)) : new(numbers[0]);
        return values with { Constraints = numbers[Objectives.Count..] };
    }

    /// <summary>One number for each of <see cref="Measured"/>; NaN for those that a failed evaluation lacks.</summary>
    public double[] NumbersOf(Outcome outcome) =>
        [.. Padded([outcome.Value, .. outcome.FurtherObjectives], Objectives.Count), .. Padded(outcome.Constraints, Constraints.Count)];

    private static IEnumerable<double> Padded(IEnumerable<double> numbers, int count) =>
        numbers.Concat(Enumerable.Repeat(double.NaN, count)).Take(count);

    // A journal keeps objectives by their place, so with another count it cannot be told which is which.
    private void RequireObjectivesOfJournal()
    {
        var counts = ReadOutcomes().Values.Where(outcome => double.IsFinite(outcome.Value)).Select(outcome => 1 + outcome.FurtherObjectives.Count);
        var stored = counts.FirstOrDefault(Objectives.Count);
        if (stored != Objectives.Count)
        {
            throw new Refusal(
                $"The trials in '{JournalPath}' have {Wording.Count(stored, "objective")}, but the study has {Objectives.Count}. " +
                "Change it back, or save the study under another name for a new search.",
                ExitCode.BadFile);
        }
    }

    private ParetoStrategy Tradeoff(Vec mean, double sigma) =>
        Cma.Recommended(mean, sigma).Pareto(Front!.Size, Front.Reference, [.. Objectives.Select(aim => aim.IsMaximized)]);

    // Auto's local methods take steps too fine to set by hand, and wait for each one.
    private static Strategy ByHand(Vec mean, double sigma) =>
        Cma.Auto(mean, sigma, long.MaxValue).Without(AutoParts.LineSearches | AutoParts.QuasiNewton | AutoParts.SharedRestarts);
}
