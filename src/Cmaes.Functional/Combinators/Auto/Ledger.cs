namespace Cmaes.Functional;

/// <summary>The account of the phases, in the order in which they first ran.</summary>
internal readonly record struct Ledger(ValueList<Phase> Phases)
{
    public Phase this[PhaseKind kind] => Phases.FirstOrDefault(phase => phase.Kind == kind) ?? new(kind);

    public int Runs => Phases.Sum(phase => phase.Runs);

    public long Evaluations => Phases.Sum(phase => phase.Evaluations);

    /// <summary>With one more run, unless that has evaluated nothing.</summary>
    public Ledger With(PhaseKind kind, long evaluations, double gain)
    {
        var before = this[kind];
        var after = before with { Runs = before.Runs + 1, Evaluations = before.Evaluations + evaluations, Gain = before.Gain + gain };
        return evaluations == 0
            ? this
            : new(before.Runs == 0 ? Phases.Add(after) : [.. Phases.Select(phase => phase.Kind == kind ? after : phase)]);
    }
}
