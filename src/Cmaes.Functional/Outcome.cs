namespace Cmaes.Functional;

/// <summary>What one evaluation gave: the objective's value and, from a simulator that computes them too, constraint values.</summary>
/// <param name="Value">The objective's value; NaN if the evaluation failed.</param>
/// <param name="Constraints">The constraint values, or none.</param>
public readonly record struct Outcome(double Value, Vec Constraints = default)
{
    /// <summary>The values of the objectives after the first, or none. A search for one objective ignores them, and a journal keeps them.</summary>
    public Vec FurtherObjectives { get; init; }

    /// <summary>Why the value is NaN, if that is known. Of a text above 2,000 characters, the middle is left out.</summary>
    public string? Failure { get; init => field = value is null ? null : FailureCause.Storable(value); }

    /// <summary>The point that was evaluated, where it is not the one that was asked for.</summary>
    internal StandIn? StandIn { get; init; }

    /// <summary>The values of several objectives. If one is not finite, the evaluation has failed, and <see cref="Value"/> is NaN.</summary>
    /// <exception cref="ArgumentException">There is no value.</exception>
    public static Outcome Of(params ReadOnlySpan<double> values) => values.IsEmpty
        ? throw new ArgumentException("values is empty. Give one for each objective.", nameof(values))
        : new(Numerics.Vectors.AllFinite(values) ? values[0] : double.NaN) { FurtherObjectives = Vec.Of(values[1..]) };

    /// <summary>A failed evaluation, which ranks last and is counted in <see cref="State.Failures"/> under this cause.</summary>
    public static Outcome Failed(string cause) => new(double.NaN) { Failure = Require.NotNull(cause) };

    /// <summary>A failed evaluation, with the exception's type and message as its cause.</summary>
    public static Outcome Failed(Exception cause) => Failed(FailureCause.Describe(Require.NotNull(cause)));

    internal static Outcome Restore(Snapshot saved) => new(saved.GetNumber("value"), saved.GetVec("constraints"))
    {
        FurtherObjectives = saved.GetVec("objectives"),
        Failure = saved.Has("failure") ? saved.GetText("failure") : null,
    };

    internal Snapshot Save()
    {
        var values = Snapshot.Empty.With("value", Value).With("constraints", Constraints).With("objectives", FurtherObjectives);
        return Failure is null ? values : values.With("failure", Failure);
    }

    private bool PrintMembers(System.Text.StringBuilder text)
    {
        text.Append(Invariant($"Value = {Value}, Constraints = {Constraints}"));
        text.Append(FurtherObjectives.Count > 0 ? $", FurtherObjectives = {FurtherObjectives}" : "");
        text.Append(Failure is null ? "" : $", Failure = {Failure}");
        return true;
    }
}

/// <summary>An evaluated point that takes a sample's place. An injected one may lie anywhere, so its step is shortened.</summary>
internal sealed record StandIn(Vec Point, bool Injected, Lateness? Lateness = null);
