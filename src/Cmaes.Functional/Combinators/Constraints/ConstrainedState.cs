using LanguageExt;

namespace Cmaes.Functional;

internal sealed record ConstrainedState : CombinatorState
{
    public ConstrainedState(ConstrainedStrategy strategy, RandomKey random)
        : base(strategy, random, strategy.Inner.Start(random)) => Lagrangian = Lagrangian.Start(strategy.Constraints.Count);

    public override Option<Candidate> Estimate => Inner.Estimate.Map(inner => inner with { Value = Standing.Value, Violation = Standing.Violation });

    /// <summary>The latest round's true values and violation, on average. Under noise they say how good the mean is.</summary>
    private (double Value, double Violation) Standing { get; init; } = (double.PositiveInfinity, double.PositiveInfinity);

    private Lagrangian Lagrangian { get; init; }

    /// <summary>The generation that found the best point.</summary>
    private long Improved { get; init; }

    private ConstrainedStrategy Recipe => (ConstrainedStrategy)Strategy;

    protected override State Update(Population population)
    {
        var table = new ConstraintTable(Recipe.Constraints, population);
        var lagrangian = Recipe.Handling == ConstraintHandling.Penalty ? Lagrangian : Lagrangian.After(table, Strategy.Dimension);
        var values = Recipe.Handling == ConstraintHandling.Penalty ? table.Penalised() : lagrangian.Values(table);
        var inner = Inner.Tell(population.WithValues(table.FailuresByViolation(values)).For(Inner.Ask()));
        return this with
        {
            Inner = inner,
            Improved = IsImprovedBy(population) ? Generation : Improved,
            Lagrangian = inner.Restarts == Inner.Restarts ? lagrangian : Lagrangian.Start(Recipe.Constraints.Count),
            Standing = (Moments.Of(population.Values).UpperLimit, Recipe.Violation(Vec.From(table.Moments.Select(g => g.Mean)))),
        };
    }

    /// <summary>The Lagrangian's values may rise, or agree to the last digit, while the best point still improves.</summary>
    protected override bool Postpones(StopKind kind) => Generation - Improved < Patience(kind);

    protected override Snapshot Save() => Snapshot.Empty
        .With("lagrangian", Lagrangian.Save())
        .With("improved", Improved)
        .With("value", Standing.Value)
        .With("violation", Standing.Violation);

    protected override State Restore(Snapshot saved) => this with
    {
        Lagrangian = Lagrangian.Restore(saved.GetChild("lagrangian"), Recipe.Constraints.Count),
        Improved = saved.GetInteger("improved", least: 0),
        Standing = (saved.GetNumber("value"), saved.GetNumber("violation")),
    };

    // The multipliers need time to grow before a first feasible point can come.
    private int Patience(StopKind kind) => kind switch
    {
        StopKind.Stagnation => StagnationRule.Span(Innermost) + StagnationRule.LeastSpan(Innermost) * (Tally.Best is { IsFeasible: true } ? 1 : 3),
        StopKind.TolFun or StopKind.EqualFunValues => StagnationRule.LeastSpan(Innermost) / 4,
        _ => 0,
    };
}
