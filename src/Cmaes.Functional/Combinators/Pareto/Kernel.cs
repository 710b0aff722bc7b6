namespace Cmaes.Functional;

/// <summary>The run that seeks one point of the front, as in COMO-CMA-ES (Touré et al. 2019).</summary>
/// <param name="Run">Its samples are ranked by what they would add to the other kernels' points.</param>
/// <param name="Incumbent">Its best evaluated point by that measure; null until one was feasible.</param>
internal sealed record Kernel(Runner Run, ParetoPoint? Incumbent)
{
    /// <summary>The weight of the latest generation in <see cref="Unrest"/>.</summary>
    private const double UnrestRate = 0.3;

    /// <summary>A gain is counted as if it went on for this many generations.</summary>
    private const double GainHorizon = 10;

    // The unrest below which a kernel is ready to split, moves steadily enough to foresee, and has converged.
    private const double SettledUnrest = 0.3;
    private const double SteadyUnrest = 0.1;
    private const double FinalUnrest = 1e-10;

    // Together they look 0.9 generations ahead. Beyond about two, the kernels swing each other up and never converge.
    private const double Foresight = 0.6;
    private const double TrailRate = 0.4;

    /// <summary>A run is stuck after this many times λ + n samples without a better incumbent.</summary>
    private const int Patience = 30;

    /// <summary>Whether its mean has moved since it was last evaluated.</summary>
    public bool OwesMean { get; init; }

    /// <summary>Whether its run has nothing more to give. The incumbent stays.</summary>
    public bool Rests { get; private init; }

    public bool IsSettled => Rests || Unrest < SettledUnrest;

    /// <summary>
    /// The costs that its incumbent is heading for, by which the others rank their samples. A shift then passes along the front in half the generations.
    /// </summary>
    public Vec Heading => Incumbent is not { Values: var costs } ? default
        : Rests || Unrest > SteadyUnrest || Trail.Count == 0 ? costs
        : costs.PlusScaled(Foresight, costs - Trail);

    /// <summary>How far its recent samples fell short of the incumbent, and how much they gained, as a share of what that adds. It is at most 1.</summary>
    private double Unrest { get; init; } = 1;

    /// <summary>An average of the incumbent's recent costs.</summary>
    private Vec Trail { get; init; }

    /// <summary>Its samples since the incumbent last changed.</summary>
    private long Idle { get; init; }

    public static Kernel Restore(Snapshot saved, Strategy strategy) => new(
        Runner.Restore(saved.GetChild("run"), strategy),
        saved.GetOptional("incumbent", incumbent => ParetoPoint.Restore(incumbent, strategy.Dimension)))
    {
        OwesMean = saved.GetFlag("owesMean"),
        Rests = saved.GetFlag("rests"),
        Unrest = saved.GetNumber("unrest"),
        Trail = saved.GetVec("trail").Count == 0 ? default : Goals.Counted(saved.GetVec("trail"), "trail"),
        Idle = saved.GetInteger("idle", least: 0),
    };

    public Snapshot Save() => Snapshot.Empty
        .With("run", Run.Save())
        .WithOptional("incumbent", Incumbent?.Save())
        .With("owesMean", OwesMean)
        .With("rests", Rests)
        .With("unrest", Unrest)
        .With("trail", Trail)
        .With("idle", Idle);

    /// <summary>With the point as its incumbent, if that is better.</summary>
    public Kernel Offered(ParetoPoint? point, Func<Vec, double> improvement) =>
        point is not null && (Incumbent is null || improvement(point.Values) > improvement(Incumbent.Values))
            ? this with { Incumbent = point, Idle = 0 }
            : this;

    /// <summary>After a round of its own samples.</summary>
    public Kernel Told(Harvest round, Func<Vec, double> improvement)
    {
        var values = round.Values(costs => -improvement(costs));
        var order = Ranks.Order(values);
        var run = Run.Told(round, values);
        var next = Offered(order.Select(round.Feasible).FirstOrDefault(point => point is not null), improvement);
        var told = next with { Run = run, OwesMean = run.State.Generation != Run.State.Generation, Idle = next.Idle + round.Count };
        if (next.Incumbent is not { Values: var best })
        {
            return told with { Rests = run.State.Ended.IsSome };
        }

        var worth = improvement(best);
        var gain = Incumbent is null ? worth : worth - improvement(Incumbent.Values);
        var shortfall = Math.Abs(worth + values[order[order.Length / 2]]);
        var share = (shortfall + GainHorizon * gain) / worth;
        var unrest = Unrest + UnrestRate * ((worth > 0 && share < 1 ? share : 1) - Unrest);
        var isStuck = told.Idle > Patience * ((long)run.Launch.PopulationSize + run.Launch.Start.Count);
        return told with
        {
            Unrest = unrest,
            Trail = Trail.Count == 0 ? best : Trail.PlusScaled(TrailRate, best - Trail),
            Rests = unrest < FinalUnrest || isStuck || run.State.Ended.Exists(IsFinal),
        };
    }

    /// <summary>The values move with the other kernels, so a criterion that compares them across generations says nothing.</summary>
    private static bool IsFinal(StopReason reason) => reason.Kind is not (StopKind.Stagnation or StopKind.TolFun or StopKind.EqualFunValues);
}
