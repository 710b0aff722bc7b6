namespace Cmaes.Functional;

internal static class ResumingLaw
{
    public static string? Objection(Func<Vec, double, Strategy> strategy, Scenario scenario)
    {
        var f = scenario.Objective;
        var unbroken = scenario.Begin(strategy).Trajectory(f, scenario.Rounds);
        var compare = Comparison.Strictest(unbroken, scenario.Begin(strategy).Trajectory(f, scenario.Rounds));
        var resumed = scenario.Begin(strategy);
        foreach (var (round, expected) in unbroken.Index())
        {
            var saved = Bytes(resumed);
            resumed = Checkpoint.Load(new MemoryStream(saved), strategy(scenario.Start, 1)).ThrowIfFail();
            var difference = compare(expected, resumed) ?? (Bytes(expected).AsSpan().SequenceEqual(saved) ? null : "the checkpoint differs");
            if (difference is not null)
            {
                return $"Saved and loaded after every round, {Comparison.After(round)} {difference}. Save and Restore must cover every field.";
            }

            resumed = resumed.Tell(resumed.Ask().Evaluate(f));
        }

        return null;
    }

    private static byte[] Bytes(State state)
    {
        using var stream = new MemoryStream();
        Checkpoint.Save(state, stream);
        return stream.ToArray();
    }
}
