using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>A run on a weighted sum of the costs. It finds the ends of the front, and better basins than the kernels are in.</summary>
/// <param name="Run">The run.</param>
/// <param name="Weights">They add up to 1.</param>
/// <param name="Yardstick">As it was when the run began, so that the sum is one fixed function.</param>
/// <param name="Fence">The weight of the squared excess over a given reference point, beyond which an objective may fall without end.</param>
internal sealed record Scout(Runner Run, Vec Weights, Yardstick Yardstick, double Fence)
{
    // All in units of the front's extent: the lead that counts as a find, and the spread of the sums at which the kernels do better.
    private const double LeastLead = 1e-3;
    private const double FinalSpread = 1e-4;

    /// <summary>A run whose sums differ by less than this share of its lag will not catch up.</summary>
    private const double HopelessShare = 0.01;

    private const double SpreadRate = 0.3;
    private const double FenceWeight = 10;

    // The population doubles after so many scouts in a row have found nothing, and at most so often.
    private const int FailuresPerDoubling = 4;
    private const int MostDoublings = 6;

    /// <summary>Whether it has been clearly ahead of all other points.</summary>
    public bool HasFound { get; private init; }

    public bool IsDone => Spread < FinalSpread || (double.IsFinite(Least) && Spread < HopelessShare * (Least - Record)) || Run.State.Ended.IsSome;

    /// <summary>The least sum of the points that others evaluated.</summary>
    private double Record { get; init; }

    /// <summary>Its own least sum at a feasible point.</summary>
    private double Least { get; init; } = double.PositiveInfinity;

    /// <summary>How far the median of its recent sums lay above the least.</summary>
    private double Spread { get; init; } = 1;

    /// <summary>
    /// The first scouts take one objective each, from the frontier's best point in it. The later ones start anew: a third of them with one objective,
    /// and the others with random weights.
    /// </summary>
    public static Scout Start(ParetoStrategy recipe, int number, int failures, Team team, Frontier frontier, RandomKey random)
    {
        var count = frontier.Objectives;
        var yardstick = Yardstick.Of(recipe.Goals.ReferenceCosts, frontier);
        var seeksEnd = number < count || number / count % 3 == 1;
        var shares = Vec.Generate(count, j => !seeksEnd ? -PortableMath.Log(random.Uniform(j)) : j == number % count ? 1 : 0);
        var (weights, fence) = (shares / shares.Sum(), recipe.Goals.Reference.Count > 0 ? FenceWeight : 0);
        var leader = frontier.Members.MinBy(member => Sum(member.Values, weights, yardstick, fence))!;
        var run = number < count
            ? team.NearestTo(leader.Values, yardstick).Run.Branching(recipe.Inner, leader.Point, random.For("run"))
            : FreshRun(recipe, failures, random);
        return new(run, weights, yardstick, fence) { Record = Sum(leader.Values, weights, yardstick, fence) };
    }

    /// <summary>A run from a random start, with a population that grows with the failures before it.</summary>
    public static Runner FreshRun(ParetoStrategy recipe, int failures, RandomKey random)
    {
        var setup = recipe.Setup;
        var size = setup.PopulationSize << Math.Min(failures / FailuresPerDoubling, MostDoublings);
        return Runner.Start(recipe.Inner, new(size, setup.Sigma, setup.DrawStart(random.For("start")), Budget: null), random.For("run"));
    }

    public static Scout Restore(Snapshot saved, Strategy strategy)
    {
        var weights = Goals.Counted(saved.GetVec("weights"), "weights");
        var yardstick = new Yardstick(saved.GetVec("reference", weights.Count), saved.GetVec("units", weights.Count));
        return new(Runner.Restore(saved.GetChild("run"), strategy), weights, yardstick, saved.GetNumber("fence"))
        {
            HasFound = saved.GetFlag("hasFound"),
            Record = saved.GetNumber("record"),
            Least = saved.GetNumber("least"),
            Spread = saved.GetNumber("spread"),
        };
    }

    public Snapshot Save() => Snapshot.Empty
        .With("run", Run.Save())
        .With("weights", Weights)
        .With("reference", Yardstick.Reference)
        .With("units", Yardstick.Units)
        .With("fence", Fence)
        .With("hasFound", HasFound)
        .With("record", Record)
        .With("least", Least)
        .With("spread", Spread);

    /// <summary>After a round of others' points.</summary>
    public Scout Seeing(Harvest round) => this with { Record = Math.Min(Record, LeastSum(round)) };

    /// <summary>After a round of its own samples.</summary>
    public Scout Told(Harvest round)
    {
        var sums = round.Values(Sum);
        var order = Ranks.Order(sums);
        var spread = sums[order[order.Length / 2]] - sums[order[0]];
        var least = LeastSum(round);
        return this with
        {
            Run = Run.Told(round, sums),
            HasFound = HasFound || least < Record - LeastLead,
            Least = Math.Min(Least, least),
            Spread = double.IsFinite(spread) ? Spread + SpreadRate * (spread - Spread) : Spread,
        };
    }

    private static double Sum(Vec costs, Vec weights, Yardstick yardstick, double fence)
    {
        var sum = 0.0;
        for (var j = 0; j < costs.Count; j++)
        {
            var measured = (costs[j] - yardstick.Reference[j]) / yardstick.Units[j];
            sum += weights[j] * measured + (measured > 0 ? fence * measured * measured : 0);
        }

        return double.IsNaN(sum) ? double.PositiveInfinity : sum;
    }

    private double Sum(Vec costs) => Sum(costs, Weights, Yardstick, Fence);

    private double LeastSum(Harvest round) =>
        Enumerable.Range(0, round.Count).Select(round.FeasibleCosts).Where(costs => costs.Count > 0).Select(Sum).Append(double.PositiveInfinity).Min();
}
