namespace Cmaes.Functional;

/// <summary>Turns the states of one enumeration into throttled reports.</summary>
internal sealed class Reporter(IProgress<SearchProgress> progress, Course course, TimeSpan interval, TimeProvider clock)
{
    public static readonly TimeSpan DefaultInterval = TimeSpan.FromMilliseconds(100);

    private readonly long started = clock.GetTimestamp();
    private readonly (long? Evaluations, long? Generations, TimeSpan? Time) limits =
        (course.Rule.EvaluationLimit, GenerationLimit(course.Rule), course.TimeLimit?.Duration);
    private TimeSpan? reported;

    // The pace is taken since the older mark. The marks move on each time the elapsed time doubles, so a slow start or a fast replay fades out.
    private Mark? older;
    private Mark? newer = course.Origin is { } origin ? new(TimeSpan.Zero, origin.Evaluations, origin.Generation) : null;

    public void See(State state)
    {
        var elapsed = clock.GetElapsedTime(started);
        if (newer is null || elapsed >= 2 * newer.Time)
        {
            (older, newer) = (newer, new(elapsed, state.Evaluations, state.Generation));
        }

        if (reported is not { } last || elapsed - last >= interval)
        {
            reported = elapsed;
            progress.Report(Describe(state, elapsed));
        }
    }

    public void Finish(State last) => progress.Report(Describe(last, clock.GetElapsedTime(started)) with { IsFinal = true });

    private static long? GenerationLimit(Stop stop) => stop switch
    {
        GenerationsRule rule => rule.Count,
        AnyOf any => any.Parts.Min(GenerationLimit),
        _ => null,
    };

    private static double? Part(long done, long? limit) => limit is { } all ? (done >= all ? 1 : (double)done / all) : null;

    // The conversion to ticks saturates, so a budget of long.MaxValue does not overflow.
    private static TimeSpan? TimeFor(long? left, long? done, TimeSpan? took) =>
        (left, done, took) is ({ } count, > 0 and { } pace, { } time) ? TimeSpan.FromTicks((long)((double)Math.Max(count, 0) * time.Ticks / pace)) : null;

    private SearchProgress Describe(State state, TimeSpan elapsed)
    {
        var distribution = state.Distribution;
        double?[] spent = [Part(state.Evaluations, limits.Evaluations), Part(state.Generation, limits.Generations), Part(elapsed.Ticks, limits.Time?.Ticks)];
        TimeSpan?[] remaining =
        [
            TimeFor(limits.Evaluations - state.Evaluations, state.Evaluations - older?.Evaluations, elapsed - older?.Time),
            TimeFor(limits.Generations - state.Generation, state.Generation - older?.Generation, elapsed - older?.Time),
            limits.Time < elapsed ? TimeSpan.Zero : limits.Time - elapsed,
        ];
        return new()
        {
            Evaluations = state.Evaluations,
            Failures = state.Failures,
            Generation = state.Generation,
            Restarts = state.Restarts,
            BestValue = state.Tally.Best?.Value ?? double.NaN,
            BestPointText = state is { Strategy.Variables.Count: > 0, Tally.Best: { } best } ? state.Strategy.Describe(best.Point) : "",
            Violation = state.Tally.Best?.Violation ?? 0,
            NonDominatedCount = state.Tally.Frontier.Count,
            Hypervolume = state.Strategy.Goals is { Reference.Count: > 0 } goals ? state.Tally.Frontier.Hypervolume(goals.ReferenceCosts) : double.NaN,
            Sigma = distribution.Sigma,
            AxisRatio = distribution.AxisRatio,
            Elapsed = elapsed,
            Spent = spent.Max(),
            Remaining = remaining.Min(),
        };
    }

    private sealed record Mark(TimeSpan Time, long Evaluations, long Generation);
}
