using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>What is known of the objective near the start. The numbers are stored.</summary>
internal enum Ground
{
    Unknown = 0,

    /// <summary>The local method could follow it down.</summary>
    Smooth = 1,

    /// <summary>It has a slope, which says little about the next standard deviation.</summary>
    Rugged = 2,

    /// <summary>It has steps or noise, and no slope.</summary>
    Rough = 3,
}

/// <summary>
/// Which run comes next: the openings, then CMA-ES from the start, then restarts. These go to the kind that is furthest behind its share.
/// It never reads the budget, so a search under a larger one begins with the same points.
/// </summary>
internal sealed record Agenda
{
    // The share of a kind of restart beside the large runs' 1, if its best keeps up with their latest, and otherwise.
    private const double LeadingShare = 0.5;
    private const double DescendingShare = 1;
    private const double TrailingShare = 0.08;

    // Hops that keep finding better optima get this share, until this many for each variable have found none.
    private const double HoppingShare = 2;
    private const double HopPatience = 10;

    // Results count as equal within this part of their size.
    private const double SameValue = 1e-9;

    private const double Growth = 2;
    private const int MostGrowth = 1024;

    // A short run's σ is the first one's times 10^−u, with u uniform in this range.
    private const double LeastShrinking = 0.3;
    private const double MostShrinking = 2;

    // A descent that is to stay in its basin takes this part of σ as its first step.
    private const double DescentSigma = 0.1;

    // Runs that begin within this many evaluations for each variable have a surrogate. It is the dearest part, and gains most early.
    private const double ModelledEvaluations = 150;

    // Up to here the model has all its terms after a few generations, and saves more than it misleads even on rough ground.
    private const int MostTrustingDimension = 6;

    // As IPOP, it gives up after this many runs of CMA-ES that saw one value or none.
    private const int MostBarren = 3;

    private static readonly ValueList<PhaseKind> Restarts = [PhaseKind.LargeRuns, PhaseKind.Descents, PhaseKind.ShortRuns, PhaseKind.Hops];

    public Ground Ground { get; private init; }

    /// <summary>The population of the latest first or large run; 0 before there is one.</summary>
    private int Size { get; init; }

    /// <summary>For each of <see cref="Restarts"/> the value that it is judged by: the latest of the large runs, and the best of the others.</summary>
    private Vec Results { get; init; } = Vec.Filled(Restarts.Count, double.PositiveInfinity);

    /// <summary>The hops since the last that set a record.</summary>
    private int VainHops { get; init; }

    /// <summary>How many runs saw one value or none; negative once any saw more.</summary>
    private int Barren { get; init; }

    public bool IsHopeless => Barren >= MostBarren;

    public static Plan First(Portfolio recipe) => new Agenda().Opening(recipe, after: null, recipe.Setup.Mean);

    public static Agenda Restore(Snapshot saved) => new()
    {
        Ground = (Ground)saved.GetInteger("ground", 0, (int)Ground.Rough),
        Size = (int)saved.GetInteger("size", 0, int.MaxValue),
        Results = saved.GetVec("results", Restarts.Count),
        VainHops = (int)saved.GetInteger("vainHops", 0, int.MaxValue),
        Barren = (int)saved.GetInteger("barren", -1, int.MaxValue),
    };

    public Snapshot Save() => Snapshot.Empty
        .With("ground", (int)Ground)
        .With("size", Size)
        .With("results", Results)
        .With("vainHops", VainHops)
        .With("barren", Barren);

    /// <summary>What a finished run has taught.</summary>
    /// <param name="plan">The run's plan.</param>
    /// <param name="last">Its last state.</param>
    /// <param name="reason">Why it ended.</param>
    /// <param name="record">The best feasible value before it.</param>
    public Agenda After(Plan plan, State last, StopKind reason, double record)
    {
        var value = last.Tally.Best is { IsFeasible: true } best ? best.Value : double.PositiveInfinity;
        var index = IndexOf(plan.Kind);
        Vec With(double result) => Vec.Generate(Results.Count, k => k == index ? result : Results[k]);
        var barren = reason is StopKind.FlatFitness or StopKind.NoFiniteValue && (value == record || double.IsPositiveInfinity(record));
        return plan.Kind switch
        {
            PhaseKind.FirstRun or PhaseKind.LargeRuns =>
                this with { Size = plan.Launch.PopulationSize, Results = With(value), Barren = barren && Barren >= 0 ? Barren + 1 : -1 },

            // A hop that only falls back to the best point has found nothing.
            PhaseKind.Hops => IsBelow(value, record) ? this with { Results = With(value), VainHops = 0 } : this with { VainHops = VainHops + 1 },
            PhaseKind.Descents or PhaseKind.ShortRuns => this with { Results = With(Math.Min(value, Results[index])) },
            PhaseKind.QuasiNewton when last is OpeningState { Search: var search } => this with { Ground = GroundOf(search) },
            _ => this,
        };
    }

    public Plan Next(Portfolio recipe, PhaseKind after, Ledger ledger, Candidate? best, RandomKey random)
    {
        var setup = recipe.Setup;
        if (Size == 0)
        {
            // CMA-ES begins where the user said once a local method has been down to an optimum, which would only draw it back.
            return Opening(recipe, after, after == PhaseKind.QuasiNewton && Ground == Ground.Smooth ? setup.Mean : best?.Point ?? setup.Mean);
        }

        var kind = Restarts.Where(kind => IsOpen(recipe, kind, best)).MinBy(kind => ledger[kind].Evaluations / Share(kind, setup.Dimension));
        var usual = new Launch(recipe.Filling(setup.PopulationSize), setup.Sigma, setup.DrawStart(random.For("start")), null);
        var modelling = ledger.Evaluations < ModelledEvaluations * setup.Dimension ? ModellingOf(recipe) : Modelling.None;
        var shrinking = LeastShrinking + (MostShrinking - LeastShrinking) * random.Uniform(0);
        double Times(double factor) => Distribution.Bounded(factor * setup.Sigma);
        return kind switch
        {
            PhaseKind.LargeRuns => new(kind, usual with { PopulationSize = (int)Math.Min(Growth * Size, Math.Max(Size, MostGrowth * setup.UsualPopulationSize)) }, modelling),
            PhaseKind.ShortRuns => new(kind, usual with { Sigma = Times(PortableMath.Pow(10, -shrinking)) }, modelling),
            PhaseKind.Descents => new(kind, usual with { Sigma = Times(DescentSigma) }),
            _ => new(kind, usual with { Sigma = Times(DescentSigma), Start = Hop(best!.Point, usual.Start, random.For("hop")) }),
        };
    }

    private static int IndexOf(PhaseKind kind) => Restarts.TakeWhile(other => other != kind).Count() % Restarts.Count;

    private static Ground GroundOf(LocalSearch search) =>
        search.Status != LocalStatus.Declined ? Ground.Smooth : search is QuasiNewton { FoundSmooth: true } ? Ground.Rugged : Ground.Rough;

    private static bool IsBelow(double value, double other) => value < other && !(other - value <= SameValue * Math.Abs(value));

    /// <summary>The best point with one variable from a random one, and each other by a chance of 1 in 2n.</summary>
    private static Vec Hop(Vec best, Vec drawn, RandomKey random)
    {
        var certain = (int)(random.Uniform(best.Count) * best.Count);
        return Vec.Generate(best.Count, i => i == certain || 2 * best.Count * random.Uniform(i) < 1 ? drawn[i] : best[i]);
    }

    private Plan Opening(Portfolio recipe, PhaseKind? after, Vec start)
    {
        var launch = Launch.Of(recipe.Setup) with { PopulationSize = recipe.Filling(recipe.Setup.PopulationSize), Start = start };
        return after is null && recipe.Parts.HasFlag(AutoParts.LineSearches) && recipe.Allows(PhaseKind.LineSearches) ? new(PhaseKind.LineSearches, launch)
            : after != PhaseKind.QuasiNewton && recipe.Parts.HasFlag(AutoParts.QuasiNewton) && recipe.Allows(PhaseKind.QuasiNewton)
                ? new(PhaseKind.QuasiNewton, launch, ModellingOf(recipe))
            : new(PhaseKind.FirstRun, launch, ModellingOf(recipe));
    }

    private Modelling ModellingOf(Portfolio recipe) =>
        !recipe.CanModel ? Modelling.None
        : Size == 0 && (Ground == Ground.Unknown || recipe.Dimension <= MostTrustingDimension) ? Modelling.Trusted
        : Modelling.OnTrial;

    private bool IsOpen(Portfolio recipe, PhaseKind kind, Candidate? best) =>
        kind == PhaseKind.LargeRuns
        || (recipe.Parts.HasFlag(AutoParts.SharedRestarts) && !recipe.IsNoisy && best is not null && Barren < 0
            && (kind == PhaseKind.ShortRuns || (Ground != Ground.Rough && recipe.Allows(kind))));

    private double Share(PhaseKind kind, int n)
    {
        var result = Results[IndexOf(kind)];
        var keepsUp = double.IsFinite(result) && !IsBelow(Results[0], result);
        return kind switch
        {
            PhaseKind.LargeRuns => 1,
            PhaseKind.Hops => keepsUp && VainHops < HopPatience * n ? HoppingShare : TrailingShare,
            PhaseKind.Descents => keepsUp ? DescendingShare : TrailingShare,
            _ => keepsUp ? LeadingShare : TrailingShare,
        };
    }
}
