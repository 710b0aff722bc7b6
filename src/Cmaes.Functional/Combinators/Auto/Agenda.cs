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
/// Which run comes next: the openings, then CMA-ES from the start, then restarts. Each restart goes to the kind that is furthest
/// behind its <see cref="Shares"/>. It never reads the budget, so a search under a larger one begins with the same points.
/// </summary>
internal sealed record Agenda
{
    // The population doubles up to this many times the usual one.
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

    // A local method waits for each of its rounds. From this many streaming workers on, a surrogate that learns from every trial is
    // sooner.
    private const int ManyWorkers = 6;

    private static readonly ValueList<PhaseKind> Restarts =
        [PhaseKind.LargeRuns, PhaseKind.Descents, PhaseKind.ShortRuns, PhaseKind.Hops];

    /// <summary>The runs of CMA-ES that were to search the whole space, oldest first.</summary>
    public ValueList<Run> Finished { get; private init; }

    /// <summary>The workers of a streaming search; 0 if it goes by rounds.</summary>
    public int Streaming { get; init; }

    private Ground Ground { get; init; }

    private Shares Shares { get; init; } = new();

    public static Agenda Restore(Snapshot saved, int n) => new()
    {
        Finished = [.. saved.GetList("finished").Select(run => Run.Restore(run, n))],
        Streaming = (int)saved.GetInteger("streaming", 0, int.MaxValue),
        Ground = (Ground)saved.GetInteger("ground", 0, (int)Ground.Rough),
        Shares = Shares.Restore(saved.GetChild("shares")),
    };

    public Snapshot Save() => Snapshot.Empty
        .With("finished", Finished.Select(run => run.Save()))
        .With("streaming", Streaming)
        .With("ground", (int)Ground)
        .With("shares", Shares.Save());

    public Plan First(Portfolio recipe) => Opening(recipe, after: null, recipe.Setup.Mean) with { IsStreamed = Streaming > 0 };

    /// <summary>What a finished run has taught.</summary>
    /// <param name="plan">The run's plan.</param>
    /// <param name="last">Its last state.</param>
    /// <param name="reason">Why it ended.</param>
    /// <param name="record">The best feasible value before it.</param>
    public Agenda After(Plan plan, State last, StopReason reason, double record) => this with
    {
        Finished = plan.Kind is PhaseKind.FirstRun or PhaseKind.LargeRuns or PhaseKind.Refinement
            ? Finished.Add(Run.Of(plan.Launch, last, reason))
            : Finished,
        Ground = plan.IsFirstDescent && last is OpeningState opening ? GroundOf(opening.Search) : Ground,
        Shares = Shares.After(plan.Kind, last.Tally.Best.FeasibleValue(), record),
    };

    /// <param name="recipe">The portfolio.</param>
    /// <param name="after">The plan of the run that has ended.</param>
    /// <param name="ledger">What has been spent, that run included.</param>
    /// <param name="best">The best point of the whole search.</param>
    /// <param name="random">Randomness for this one decision.</param>
    public Plan Next(Portfolio recipe, Plan after, Ledger ledger, Candidate? best, RandomKey random) =>
        Chosen(recipe, after, ledger, best, random) with { IsStreamed = Streaming > 0 };

    private Plan Chosen(Portfolio recipe, Plan after, Ledger ledger, Candidate? best, RandomKey random)
    {
        var setup = recipe.Setup;
        if (Finished.Count == 0)
        {
            // From the optimum that a local method has reached, CMA-ES would only be drawn back into it.
            return Opening(recipe, after, after.IsFirstDescent && Ground == Ground.Smooth ? setup.Mean : best?.Point ?? setup.Mean);
        }

        if (after.Kind == PhaseKind.Scouting && best is not null)
        {
            var sigma = Scouting.Narrowed(setup.Sigma, ledger[PhaseKind.Scouting].Evaluations, setup.Dimension);
            return new(PhaseKind.Refinement, Usual(recipe, best.Point) with { Sigma = sigma });
        }

        if (ledger[PhaseKind.LineSearches].Runs == 0 && AvoidsWaiting(recipe) && SearchesLines(recipe))
        {
            return new(PhaseKind.LineSearches, Usual(recipe, best?.Point ?? setup.Mean));
        }

        var modelling = ledger.Evaluations < ModelledEvaluations * setup.Dimension ? ModellingOf(recipe) : Modelling.None;
        var kind = Restarts.Where(kind => IsOpen(recipe, kind, best))
            .MinBy(kind => ledger[kind].Evaluations / Shares.Of(kind, setup.Dimension));
        return Finished.AreBarren() ? new(PhaseKind.Scouting, Usual(recipe, setup.Mean)) : Restart(recipe, kind, modelling, best, random);
    }

    private static Ground GroundOf(LocalSearch search) =>
        search.Status != LocalStatus.Declined ? Ground.Smooth
        : search is QuasiNewton { FoundSmooth: false } ? Ground.Rough
        : Ground.Rugged;

    private static Launch Usual(Portfolio recipe, Vec start) =>
        new(recipe.Filling(recipe.Setup.PopulationSize), recipe.Setup.Sigma, start, Budget: null);

    /// <summary>The best point with one variable from a random one, and each other by a chance of 1 in 2n.</summary>
    private static Vec Hop(Vec best, Vec drawn, RandomKey random)
    {
        var certain = (int)(random.Uniform(best.Count) * best.Count);
        return Vec.Generate(best.Count, i => i == certain || 2 * best.Count * random.Uniform(i) < 1 ? drawn[i] : best[i]);
    }

    private static bool SearchesLines(Portfolio recipe) => recipe.Uses(AutoParts.LineSearches) && recipe.Allows(PhaseKind.LineSearches);

    private bool AvoidsWaiting(Portfolio recipe) =>
        Streaming >= ManyWorkers && recipe.CanModel && recipe.FirstDescent == PhaseKind.QuasiNewton;

    private bool Descends(Portfolio recipe) => Ground != Ground.Rough && !AvoidsWaiting(recipe) && recipe.Allows(recipe.FirstDescent);

    private Plan Opening(Portfolio recipe, Plan? after, Vec start)
    {
        var launch = Usual(recipe, start);
        if (after is null && !AvoidsWaiting(recipe) && SearchesLines(recipe))
        {
            return new(PhaseKind.LineSearches, launch);
        }

        var descends = after is not { IsFirstDescent: true } && recipe.Uses(AutoParts.QuasiNewton) && Descends(recipe);
        return new(descends ? recipe.FirstDescent : PhaseKind.FirstRun, launch, ModellingOf(recipe));
    }

    private Plan Restart(Portfolio recipe, PhaseKind kind, Modelling modelling, Candidate? best, RandomKey random)
    {
        var usual = Usual(recipe, recipe.Setup.DrawStart(random.For("start")));
        var size = Finished.Max(run => run.PopulationSize);
        var larger = size < MostGrowth * recipe.Setup.UsualPopulationSize ? 2 * size : size;
        var shrinking = PortableMath.Pow(10, -LeastShrinking - (MostShrinking - LeastShrinking) * random.Uniform(0));
        Launch Narrowed(double factor) => usual with { Sigma = Distribution.Bounded(factor * usual.Sigma) };
        return kind switch
        {
            PhaseKind.LargeRuns => new(kind, usual with { PopulationSize = larger }, modelling),
            PhaseKind.ShortRuns => new(kind, Narrowed(shrinking), modelling),
            PhaseKind.Descents => new(kind, Narrowed(DescentSigma)),
            _ => new(kind, Narrowed(DescentSigma) with { Start = Hop(best!.Point, usual.Start, random.For("hop")) }),
        };
    }

    private Modelling ModellingOf(Portfolio recipe) =>
        !recipe.CanModel ? Modelling.None
        : Finished.Count == 0 && (Ground == Ground.Unknown || recipe.Dimension <= MostTrustingDimension) ? Modelling.Trusted
        : Modelling.OnTrial;

    // Under noise, and on ground that has shown only one value, the values of short runs say nothing.
    private bool IsOpen(Portfolio recipe, PhaseKind kind, Candidate? best) =>
        kind == PhaseKind.LargeRuns
        || (recipe.Uses(AutoParts.SharedRestarts) && !recipe.IsNoisy && best is not null
            && Finished.Any(run => run.Reason.Kind is not (StopKind.FlatFitness or StopKind.NoFiniteValue))
            && (kind == PhaseKind.ShortRuns || Descends(recipe)));
}
