namespace Cmaes.Functional;

/// <summary>How an <see cref="Experiment"/> came out: the evaluations that it took to each target.</summary>
public sealed record Runtimes
{
    // A target that was computed in another way than the problem's own still names it.
    private const double Rounding = 1e-12;

    private readonly ValueList<long> hits;

    internal Runtimes(Experiment experiment, long evaluations, ValueList<long> hits)
    {
        Label = experiment.Label;
        Problem = experiment.Problem.Name;
        Dimension = experiment.Strategy.Dimension;
        Seed = experiment.Seed;
        Budget = experiment.Budget;
        Targets = experiment.Problem.Targets;
        Evaluations = evaluations;
        this.hits = hits;
    }

    /// <summary>The strategy's <see cref="Experiment.Label"/>.</summary>
    public string Label { get; }

    /// <summary>The problem's name.</summary>
    public string Problem { get; }

    /// <summary>The number of variables.</summary>
    public int Dimension { get; }

    /// <summary>The experiment's seed.</summary>
    public long Seed { get; }

    /// <summary>The evaluations that it was allowed.</summary>
    public long Budget { get; }

    /// <summary>The evaluations that it made, up to the end of the round that reached the last target.</summary>
    public long Evaluations { get; }

    /// <summary>The problem's targets, easiest first.</summary>
    public Vec Targets { get; }

    /// <summary>For each target that a feasible point reached, the number of the first evaluation that did, counted from 1.</summary>
    public IReadOnlyList<long> Hits => hits;

    /// <summary>Whether it reached the last target.</summary>
    public bool Solved => hits.Count == Targets.Count;

    /// <inheritdoc/>
    public override string ToString() => Invariant(
        $"{Label} on {Problem}, n = {Dimension}, seed {Seed}: {hits.Count} of {Targets.Count} targets in {Evaluations} evaluations");

    /// <summary>The evaluation that reached a target, by default the last; null if none did.</summary>
    internal long? HitOf(double? target)
    {
        var index = target is { } given ? IndexOf(given) : Targets.Count - 1;
        return index < hits.Count ? hits[index] : null;
    }

    private int IndexOf(double target)
    {
        var index = Array.FindIndex(Targets.Backing, known => Math.Abs(known - target) <= Rounding * Math.Abs(known));
        return index >= 0
            ? index
            : throw new ArgumentException(Invariant($"target is {target}, but must be one of those of {Problem}: {Targets:G3}."), nameof(target));
    }
}
