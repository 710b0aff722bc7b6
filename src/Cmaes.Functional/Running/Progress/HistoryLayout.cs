namespace Cmaes.Functional;

/// <summary>What all rows of a history have in common.</summary>
internal sealed record HistoryLayout(int Dimension, bool Maximizes, ValueList<int> Variables, ValueList<string> Names)
{
    /// <summary>Whether the rows have <see cref="RunHistoryRow.Positions"/>.</summary>
    public bool HasRanges { get; init; }

    /// <summary>The layout for the names and variables that the user gave, if any.</summary>
    public static HistoryLayout Of(Strategy strategy, string[]? names, int[]? variables)
    {
        var n = strategy.Dimension;
        if (names is not null && names.Length != n)
        {
            throw new ArgumentException(
                Invariant($"The history has {names.Length} names, but the dimension is {n}. Give one for each variable."), nameof(names));
        }

        var followed = variables ?? RowMaker.Spread(n);
        var named = strategy.Variables;
        string Name(int index) => names?[index] ?? (named.Count > 0 ? named[index].Name : Invariant($"x{index}"));
        return followed.All(index => index < n)
            ? new(n, strategy.Maximizes, new(followed), [.. followed.Select(Name)]) { HasRanges = named.Count > 0 }
            : throw new ArgumentException(
                Invariant($"The history follows variable {followed.Max()}, but the dimension is {n}. Indices start at 0."), nameof(variables));
    }

    /// <summary>This layout, if the state can follow the row in it.</summary>
    public HistoryLayout Admitting(State state, RunHistoryRow? latest) =>
        state.Strategy.Dimension != Dimension || state.Strategy.Maximizes != Maximizes || (HasRanges && state.Strategy.Variables.Count == 0)
            ? throw new ArgumentException(
                Invariant($"The history is of a search that {(Maximizes ? "maximizes" : "minimizes")} in {Dimension} variables, and this state is not. ") +
                "Give each search its own RunHistory.",
                nameof(state))
        : state.Evaluations < latest?.Evaluations
            ? throw new ArgumentException(
                Invariant($"The history has reached {latest.Evaluations} evaluations, and this state only {state.Evaluations}. ") +
                "Give each search and each enumeration its own RunHistory. To go on from an earlier checkpoint, record into history.UpTo(checkpoint).",
                nameof(state))
        : this;
}
