namespace Cmaes.Functional;

/// <summary>
/// A stalled run widens σ again with a larger population, to see whether its optimum is a local one. A restart would throw away the average
/// that it has paid for. Once an excursion has led back to the same place, there are no more.
/// </summary>
/// <param name="Due">The stall from which the next one starts; +∞ if none will.</param>
/// <param name="LeastEffort">That of the latest one; 0 before the first.</param>
/// <param name="Home">What the run goes back to; null while it is there.</param>
internal readonly record struct Excursion(double Due, double LeastEffort, Home? Home)
{
    /// <summary>The stall before the first, in evaluations for each variable.</summary>
    private const double FirstDue = 200;

    /// <summary>A run that is nearer to its first size has no scale left to look at.</summary>
    private const double LeastContraction = 16;

    /// <summary>Noise that is a factor stalls a run at every size, and the way back would take as long as the way there.</summary>
    private const double MostSkew = 0.5;

    /// <summary>It is over when the reach is within this factor of home's again.</summary>
    private const double Arrived = 1.5;

    /// <summary>Or after these generations, and as many again for every ten variables.</summary>
    private const int MostGenerations = 60;

    /// <summary>The stall at home before the next, as a part of what this one cost.</summary>
    private const double RestShare = 0.5;

    private const double EffortGrowth = 2;

    public static Excursion Restore(Snapshot saved, int dimension) =>
        new(saved.GetNumber("due"), saved.GetNumber("leastEffort"), saved.GetOptional("home", home => Home.Restore(home, dimension)));

    public Snapshot Save() => Snapshot.Empty.With("due", Due).With("leastEffort", LeastEffort).WithOptional("home", Home?.Save());

    public bool IsDue(State run, Gauge gauge, Stall stall) =>
        Home is null && gauge.Matters && Math.Abs(gauge.Skew) < MostSkew && stall.Age > Math.Max(Due, FirstDue * run.Strategy.Dimension)
        && run is { CanMove: true, Innermost: CmaState plain } && Widening(plain) > LeastContraction;

    public (Excursion Excursion, State Run) Begun(State run, Vec average, Moments standing, Stall stall, double effort)
    {
        var home = new Home(average, standing, stall, run.Innermost.Distribution.Reach, run.Generation, run.Evaluations);
        return (new(Due, Math.Max(effort, EffortGrowth * LeastEffort), home), run.Stretch(Widening(run.Innermost)));
    }

    public bool IsOver(State run) =>
        Home is { } home && (HasArrived(run, home) || run.Generation - home.Generation > MostGenerations * (1 + run.Strategy.Dimension / 10.0));

    /// <param name="run">Where the excursion has led.</param>
    /// <param name="age">The stall that the run goes on with.</param>
    public Excursion Ended(State run, double age)
    {
        // The samples lie at a distance of √n.
        var isNear = run.Distribution.Whiten(Home!.Average).Norm() < Math.Sqrt(run.Strategy.Dimension) + 1;
        var isSame = isNear && HasArrived(run, Home);
        return new(isSame ? double.PositiveInfinity : age + RestShare * (run.Evaluations - Home.Evaluations), LeastEffort, null);
    }

    private static bool HasArrived(State run, Home home) => run.Innermost.Distribution.Reach < Arrived * home.Reach;

    private static double Widening(State plain) => plain.Tally.History.FirstReach / plain.Distribution.Reach;
}

/// <summary>A run as an excursion left it.</summary>
internal sealed record Home(Vec Average, Moments Standing, Stall Stall, double Reach, long Generation, long Evaluations)
{
    public static Home Restore(Snapshot saved, int dimension) => new(
        Require.Point(saved.GetVec("average"), dimension, "average"),
        Moments.Restore(saved.GetChild("standing")),
        Stall.Restore(saved.GetChild("stall")),
        Require.Positive(saved.GetNumber("reach"), "reach"),
        saved.GetInteger("generation", least: 0),
        saved.GetInteger("evaluations", least: 0));

    public Snapshot Save() => Snapshot.Empty
        .With("average", Average)
        .With("standing", Standing.Save())
        .With("stall", Stall.Save())
        .With("reach", Reach)
        .With("generation", Generation)
        .With("evaluations", Evaluations);

    /// <summary>The run back here, with the shape that it has now.</summary>
    public State Regained(State run) => run.WithMean(Average).Stretch(Reach / run.Innermost.Distribution.Reach);
}
