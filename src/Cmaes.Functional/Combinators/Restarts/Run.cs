using LanguageExt;

namespace Cmaes.Functional;

/// <summary>A finished run of a restarted search.</summary>
public sealed record Run
{
    internal Run(Launch launch, Vec mean, StopReason reason) => (Launch, Mean, Reason) = (launch, mean, reason);

    /// <summary>Its λ.</summary>
    public int PopulationSize => Launch.PopulationSize;

    /// <summary>Its initial step size.</summary>
    public double Sigma => Launch.Sigma;

    /// <summary>Where it started.</summary>
    public Vec Start => Launch.Start;

    /// <summary>The budget that its plan gave it, if any.</summary>
    public long? Budget => Launch.Budget;

    /// <summary>The evaluations that it spent.</summary>
    public long Evaluations { get; internal init; }

    /// <summary>The updates that it made.</summary>
    public long Generations { get; internal init; }

    /// <summary>Its best point.</summary>
    public Option<Candidate> Best => Winner.AsOption();

    /// <summary>Its final mean.</summary>
    public Vec Mean { get; }

    /// <summary>Why it ended.</summary>
    public StopReason Reason { get; }

    internal Launch Launch { get; }

    internal Candidate? Winner { get; init; }

    /// <summary>What a noisy run recommends.</summary>
    internal Candidate? Estimate { get; init; }

    /// <summary>How much worse the estimate may be, if the run had seen noise.</summary>
    internal double? Doubt { get; init; }

    /// <summary>The usual value of its last samples, lower being better; null in a file of the first release.</summary>
    internal double? Level { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Invariant(
        $"Run {{ PopulationSize = {PopulationSize}, Sigma = {Sigma:G4}, Evaluations = {Evaluations}, Best = {(object?)Winner?.Value ?? "none"}, Reason = {Reason.Name} }}");

    internal static Run Of(Launch launch, State last, StopReason reason) =>
        new(launch, last.Distribution.Mean, reason)
        {
            Evaluations = last.Evaluations,
            Generations = last.Generation,
            Winner = last.BestInOwnSign,
            Estimate = last.Estimate.OrNull(),
            Doubt = last.Doubt.Filter(double.IsFinite).ToNullable(),
            Level = last.Innermost.Tally.History.Level,
        };

    internal static Run Restore(Snapshot saved, int n) =>
        new(Launch.Restore(saved.GetChild("launch"), n), saved.GetVec("mean", n), StopReason.Restore(saved.GetChild("reason")))
        {
            Evaluations = saved.GetInteger("evaluations", least: 0),
            Generations = saved.GetInteger("generations", least: 0),
            Winner = saved.GetOptional("best", best => Candidate.Restore(best, n)),
            Estimate = saved.Has("estimate") ? saved.GetOptional("estimate", estimate => Candidate.Restore(estimate, n)) : null,
            Doubt = OptionalNumber(saved, "doubt"),
            Level = OptionalNumber(saved, "level"),
        };

    internal Snapshot Save() => Snapshot.Empty
        .With("launch", Launch.Save())
        .With("mean", Mean)
        .With("reason", Reason.Save())
        .With("evaluations", Evaluations)
        .With("generations", Generations)
        .WithOptional("best", Winner?.Save())
        .WithOptional("estimate", Estimate?.Save())
        .With("doubt", Doubt ?? double.NaN)
        .With("level", Level ?? double.NaN);

    private static double? OptionalNumber(Snapshot saved, string name) =>
        saved.Has(name) && !double.IsNaN(saved.GetNumber(name)) ? saved.GetNumber(name) : null;
}

/// <summary>A <see cref="RunPlan"/> with everything filled in.</summary>
internal sealed record Launch(int PopulationSize, double Sigma, Vec Start, long? Budget)
{
    public static Launch Of(Setup setup) => new(setup.PopulationSize, setup.Sigma, setup.Mean, null);

    public static Launch Of(RunPlan plan, Setup setup, RandomKey random) => new(
        plan.PopulationSize ?? setup.PopulationSize,
        plan.Sigma ?? setup.Sigma,
        plan.Start ?? setup.DrawStart(random),
        plan.Budget is { } budget ? Math.Max(1, budget) : null);

    public static Launch Restore(Snapshot saved, int n) => new(
        (int)saved.GetInteger("populationSize", 2, int.MaxValue),
        saved.GetNumber("sigma"),
        saved.GetVec("start", n),
        saved.GetInteger("budget", least: 0) is > 0 and var budget ? budget : null);

    public Strategy Applied(Strategy strategy) => strategy.WithSetup(strategy.Setup with { PopulationSize = PopulationSize, Sigma = Sigma, Mean = Start });

    public Snapshot Save() => Snapshot.Empty.With("populationSize", PopulationSize).With("sigma", Sigma).With("start", Start).With("budget", Budget ?? 0);
}
