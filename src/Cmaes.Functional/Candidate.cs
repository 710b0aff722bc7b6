namespace Cmaes.Functional;

/// <summary>A point and the value that the objective returned for it.</summary>
/// <param name="Point">The point, in the user's coordinates.</param>
/// <param name="Value">The objective's own value, free of any penalty.</param>
public sealed record Candidate(Vec Point, double Value)
{
    /// <summary>How far the point is from satisfying the constraints; 0 if it does, or if there are none.</summary>
    public double Violation { get; init; }

    /// <summary>Whether the point satisfies every constraint.</summary>
    public bool IsFeasible => Violation == 0;

    /// <inheritdoc/>
    public override string ToString() => At(Point.ToString());

    /// <summary>As text, with the point in these words.</summary>
    internal string At(string point) => IsFeasible ? Invariant($"{Value} at {point}") : Invariant($"{Value} at {point}, infeasible by {Violation}");

    internal Candidate Negated() => this with { Value = -Value };

    internal Snapshot Save() => Snapshot.Empty.With("point", Point).With("value", Value).With("violation", Violation);

    internal static Candidate Restore(Snapshot saved, int dimension) =>
        new(saved.GetVec("point", dimension), saved.GetNumber("value")) { Violation = saved.GetNumber("violation") };
}
