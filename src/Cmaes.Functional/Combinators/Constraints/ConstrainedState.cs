using LanguageExt;

namespace Cmaes.Functional;

/// <summary>
/// Tells the inner state values that weigh f against the constraints. Where the Lagrangian visibly fails, the run does not end, but begins another
/// <see cref="Functional.Attempt"/> with more caution.
/// </summary>
internal sealed record ConstrainedState : CombinatorState
{
    // A distribution this much thinner than at first no longer reaches the values that misled the attempt before.
    private const double Thin = 0.03;

    // One that is still this wide has not begun to converge.
    private const double Wide = 0.1;

    // A better point within this many initial deviations is the same optimum, bettered by an equality's tolerance or a surrogate's error.
    private const double Near = 0.25;

    public ConstrainedState(ConstrainedStrategy strategy, RandomKey random)
        : base(strategy, random, strategy.Inner.Start(random))
    {
        Lagrangian = Lagrangian.Start(strategy.Constraints.Count);
        Attempt = new(Caution.None, strategy.Setup.Mean);
    }

    public override long Generation => Attempt.EarlierGenerations + Inner.Generation;

    public override int Restarts => Attempt.EarlierRestarts + Inner.Restarts;

    /// <summary>The noise handling inside saw penalised values, so the true ones stand in for them.</summary>
    public override Option<Candidate> Estimate => Inner.Estimate.Map(inner => inner with { Value = Standing.Value, Violation = Standing.Violation });

    /// <summary>The run's first point, by which a checkpoint knows its constraint functions.</summary>
    public Witness? Witness { get; private init; }

    /// <summary>The latest round's true values and violation, on average. Under noise they say how good the mean is.</summary>
    private (double Value, double Violation) Standing { get; init; } = (double.PositiveInfinity, double.PositiveInfinity);

    private Lagrangian Lagrangian { get; init; }

    private Attempt Attempt { get; init; }

    private ValueSurvey? Survey { get; init; }

    /// <summary>The generation that found the best point, or that began this attempt if that came later.</summary>
    private long Improved { get; init; }

    private ConstrainedStrategy Recipe => (ConstrainedStrategy)Strategy;

    /// <summary>The longest axis of the distribution, over what it was at the attempt's start.</summary>
    private double Contraction => Innermost is { Tally.History: { Count: > 0 } history } run ? run.Distribution.Reach / history.FirstReach : 1;

    protected override Samples Sample() => Recipe.HasFunctions ? TwiceReadPoints.Of(Inner.Ask()) : Inner.Ask();

    protected override State Update(Population population)
    {
        var table = new ConstraintTable(Recipe.Constraints, population);
        var (lagrangian, values) = Ranked(table);
        var inner = Inner.Tell(population.Valued(table.FailuresByViolation(values)).For(Inner.Ask()));
        var improves = IsImprovedBy(population);
        var survey = population.HasForecasts ? Survey : ValueSurvey.After(Survey, table.Values);
        var latest = Moments.Of(population.Values);
        var next = this with
        {
            Inner = inner,
            Improved = improves ? Generation : Improved,
            Lagrangian = inner.Restarts == Inner.Restarts ? lagrangian : Lagrangian.Start(Recipe.Constraints.Count),
            Survey = improves && survey is not null ? survey with { BestIsForecast = population.HasForecasts } : survey,
            Witness = Evaluations == 0 ? new(population.Points[0], population.Constraints[0]) : Witness,
            Standing = (latest.UpperLimit, Recipe.Violation(Vec.Own(table.Moments.ConvertAll(g => g.Mean)))),
        };
        return next.AfterFailure(latest, population.Violations.AsSpan().Contains(0)) ?? next;
    }

    /// <summary>The Lagrangian's values may rise, or agree to the last digit, while the best point still improves.</summary>
    protected override bool Postpones(StopKind kind) => Generation - Improved < Patience(kind);

    protected override Strategy InnerStrategy(Snapshot saved) => AttemptIn(saved).Applied(Recipe.Inner);

    protected override Snapshot Save() => Snapshot.Empty
        .With("lagrangian", Lagrangian.Save())
        .With("improved", Improved)
        .With("value", Standing.Value)
        .With("violation", Standing.Violation)
        .With("attempt", Attempt.Save())
        .WithOptional("survey", Survey?.Save())
        .WithOptional("witness", Witness?.Save());

    protected override State Restore(Snapshot saved) => this with
    {
        Lagrangian = Lagrangian.Restore(saved.GetChild("lagrangian"), Recipe.Constraints.Count),
        Improved = saved.GetInteger("improved", least: 0),
        Standing = (saved.GetNumber("value"), saved.GetNumber("violation")),
        Attempt = AttemptIn(saved),
        Survey = saved.Has("survey") ? saved.GetOptional("survey", ValueSurvey.Restore) : ValueSurvey.Unknown,
        Witness = saved.Has("witness") ? saved.GetOptional("witness", witness => Witness.Restore(witness, Recipe)) : null,
    };

    private Attempt AttemptIn(Snapshot saved) => saved.Has("attempt") ? Attempt.Restore(saved.GetChild("attempt"), Strategy.Dimension) : Attempt;

    private (Lagrangian Lagrangian, Vec Values) Ranked(ConstraintTable table)
    {
        if (Recipe.Handling == ConstraintHandling.Penalty || Attempt.Caution == Caution.Throughout)
        {
            return (Lagrangian, table.Penalised());
        }

        if (Attempt.Caution == Caution.WhileWide && !(Contraction / Innermost.Distribution.AxisRatio < Thin))
        {
            return (Lagrangian.Start(Recipe.Constraints.Count), table.ByRanks());
        }

        var adapted = Lagrangian.After(table, Strategy.Dimension);
        return (adapted, adapted.Values(table));
    }

    /// <summary>The first state of the next attempt, if this one has failed.</summary>
    /// <param name="latest">The values of the last generation.</param>
    /// <param name="anyFeasible">Whether any of its points was feasible.</param>
    private ConstrainedState? AfterFailure(Moments latest, bool anyFeasible)
    {
        if (Recipe.Handling == ConstraintHandling.Penalty || Attempt.Caution == Caution.Throughout || Survey is null || Tally.Best is not { } best)
        {
            return null;
        }

        var lured = Survey.ShowsLure(best.Value);
        var astray = !anyFeasible && Contraction > Wide;
        var retreated = best.IsFeasible && Survey.ShowsRetreat(best.Value, latest) && IsElsewhere(best.Point);

        // A lured search can swing across the constraints for thousands of generations before any criterion ends it.
        var swinging = lured && astray && Attempt.Caution == Caution.None && Inner.Generation > StagnationRule.LeastSpan(Innermost) / 2;

        // The penalties take their scale from the spread of f. Where there is one, a narrow run that is infeasible has done what any method could.
        var slopeless = !best.IsFeasible && (Survey.IsFlat || ValueSurvey.AreLevel(latest));
        var doubtful = lured || astray || retreated || slopeless;
        if (!swinging && !(doubtful && IsSpent()))
        {
            return null;
        }

        var caution = slopeless ? Caution.Throughout : Attempt.Caution + 1;
        var attempt = new Attempt(caution, retreated && !lured ? best.Point : Strategy.Setup.Mean, Generation, Restarts + 1);
        return this with
        {
            Inner = attempt.Applied(Recipe.Inner).Start(Random.For("attempt").For((int)caution)),
            Attempt = attempt,
            Lagrangian = Lagrangian.Start(Recipe.Constraints.Count),

            // The lure has had its answer, and would be seen again by any attempt that starts where this one did.
            Survey = Survey.WithoutLure(),
            Improved = Generation,
        };
    }

    private bool IsElsewhere(Vec point) => (point - Distribution.Mean).Over(Strategy.Setup.Scales).Norm() > Near * Strategy.Setup.Sigma;

    /// <summary>Whether the run has ended of itself, and not at a limit that the user set.</summary>
    private bool IsSpent() =>
        Ended.OrNull() is { Kind: not (StopKind.Custom or StopKind.Target or StopKind.Evaluations or StopKind.Generations or StopKind.Unbounded) };

    // The multipliers need time to grow before a first feasible point can come.
    private int Patience(StopKind kind) => kind switch
    {
        StopKind.Stagnation => StagnationRule.Span(Innermost) + StagnationRule.LeastSpan(Innermost) * (Tally.Best is { IsFeasible: true } ? 1 : 3),
        StopKind.TolFun or StopKind.EqualFunValues => StagnationRule.LeastSpan(Innermost) / 4,
        _ => 0,
    };
}
