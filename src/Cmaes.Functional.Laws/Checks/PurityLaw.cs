namespace Cmaes.Functional;

internal static class PurityLaw
{
    private const int Threads = 8;

    public static string? Objection(Func<Vec, double, Strategy> strategy, Scenario scenario)
    {
        var f = scenario.Objective;
        var expected = scenario.Begin(strategy).Trajectory(f, scenario.Rounds);
        var repeat = scenario.Begin(strategy).Trajectory(f, scenario.Rounds);
        if (Comparison.First(expected, repeat, Comparison.InBehaviour) is { } difference)
        {
            return $"In a second run from the same seed, {difference}. Draw only from the state's Random, and keep nothing outside the state.";
        }

        var compare = Comparison.Strictest(expected, repeat);
        var meddled = scenario.Begin(strategy).Trajectory(state => Meddle(state, f), scenario.Rounds);
        return Comparison.First(expected, meddled, compare) is { } change
            ? $"When each state is read and the arrays that it hands out are cleared, {change}."
            : InForks(scenario.Begin(strategy), expected, f, compare);
    }

    private static string? InForks(State first, List<State> expected, Objective f, Func<State, State, string?> compare)
    {
        var age = expected.Count / 4;
        var old = first.Trajectory(f, age)[^1];
        var before = Saved(old);
        string? Fork() => Comparison.First(expected.Skip(age), old.Trajectory(f, expected.Count - 1 - age), compare);

        // The threads come first, so that they race for whatever the state computes on demand.
        var forks = new string?[Threads];
        Parallel.For(0, Threads, k => forks[k] = Fork());

        // Which thread goes wrong is chance, so a fault that needs no threads is reported without them.
        return Fork() is not null || before != Saved(old)
            ? $"The state {Comparison.After(age)} changes when it is stepped. Copy what the update changes, in place of writing into it."
            : Array.Exists(forks, fork => fork is not null)
            ? $"Stepped from {Threads} threads at once, the state {Comparison.After(age)} gives different searches. Share no buffer between states."
            : null;
    }

    private static Population Meddle(State state, Objective f)
    {
        state.Distribution.Covariance().Clear();
        state.Distribution.Mean.ToVector().Clear();
        Array.Clear(state.Ask()[0].ToArray());
        _ = (state.Distribution.StandardDeviations(), state.Distribution.AxisLengths(), state.ToString(), state.Ended);

        var values = state.Ask().Select(x => f(x)).ToArray();
        var population = state.Ask().With(values);
        Array.Clear(values);
        return population;
    }

    // Whether a state can be saved is another law's concern.
    private static Snapshot? Saved(State state)
    {
        try
        {
            return state.ToSnapshot();
        }
        catch (NotSupportedException)
        {
            return null;
        }
    }
}
