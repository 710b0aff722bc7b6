namespace Cmaes.Functional;

/// <summary>Steps searches, and names what differs between two that should be the same.</summary>
internal static class Comparison
{
    /// <summary>The first state and those after each round, whether or not the search has ended.</summary>
    public static List<State> Trajectory(this State first, Func<State, Population> evaluate, int rounds)
    {
        List<State> states = [first];
        while (states.Count <= rounds)
        {
            states.Add(states[^1].Tell(evaluate(states[^1])));
        }

        return states;
    }

    public static List<State> Trajectory(this State first, Objective f, int rounds) => first.Trajectory(state => state.Ask().Evaluate(f), rounds);

    public static State Begin(this Scenario scenario, Func<Vec, double, Strategy> strategy) => strategy(scenario.Start, 1).Start(scenario.Seed);

    /// <summary>Where the two search: all that does not depend on the size of the values.</summary>
    public static string? InSampling(State a, State b) =>
        a.Distribution.Mean != b.Distribution.Mean ? Invariant($"the mean is {b.Distribution.Mean:G6}, not {a.Distribution.Mean:G6}")
        : a.Distribution.Sigma != b.Distribution.Sigma ? Invariant($"σ is {b.Distribution.Sigma}, not {a.Distribution.Sigma}")
        : a.Distribution != b.Distribution ? "the covariance differs"
        : !a.Ask().SequenceEqual(b.Ask()) ? "the samples differ"
        : null;

    public static string? InBehaviour(State a, State b) =>
        InSampling(a, b) ?? (a.Best != b.Best ? "the best point differs"
        : (a.Generation, a.Evaluations, a.Restarts) != (b.Generation, b.Evaluations, b.Restarts) ? "the counts differ"
        : a.Ended != b.Ended ? "the reason to end differs"
        : null);

    /// <summary>
    /// The strictest comparison that is fair, judged by two runs from one seed. States with an array in a field are never equal,
    /// which is no fault, so only their behaviour counts.
    /// </summary>
    public static Func<State, State, string?> Strictest(IEnumerable<State> run, IEnumerable<State> repeat) => run.SequenceEqual(repeat)
        ? (a, b) => InBehaviour(a, b) ?? (a.Equals(b) && a.GetHashCode() == b.GetHashCode() ? null : "a field of the state differs")
        : InBehaviour;

    /// <summary>The first difference, as "after 3 rounds the samples differ".</summary>
    public static string? First(IEnumerable<State> expected, IEnumerable<State> actual, Func<State, State, string?> compare) => expected
        .Zip(actual, compare)
        .Select((difference, round) => difference is null ? null : $"{After(round)} {difference}")
        .FirstOrDefault(difference => difference is not null);

    public static string After(int rounds) => rounds == 0 ? "at the start" : rounds == 1 ? "after 1 round" : Invariant($"after {rounds} rounds");
}
