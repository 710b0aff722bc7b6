namespace Cmaes.Functional;

/// <summary>How constraints enter the ranking of the samples.</summary>
public enum ConstraintHandling
{
    /// <summary>
    /// An adaptive augmented Lagrangian. It converges on optima where constraints are active, and uses f at infeasible points too.
    /// Where that visibly misleads it, or f is constant, the run starts over with a method that trusts f less, at most twice.
    /// </summary>
    AugmentedLagrangian = 0,

    /// <summary>
    /// Equation 66 of Hansen's tutorial: an infeasible point ranks by its squared violations, behind the better feasible ones, and its f is ignored.
    /// It suits an objective that means nothing outside the constraints. It is slow where several are active, and with equalities.
    /// </summary>
    Penalty = 1,
}

/// <summary>
/// The combinator for constraints. Its methods may stand anywhere among the built-in combinators, and add up. The objective is also given infeasible
/// points, and may return NaN there. <see cref="State.Best"/> is the best feasible point with its true value, or else the one of least violation.
/// </summary>
/// <remarks>
/// A constraint function is called once for each evaluated point, in the user's coordinates, when the values are told. It must be pure, and NaN
/// counts as infeasible. A point's <see cref="Candidate.Violation"/> is the sum of its excesses over 0, or over the tolerance.
/// Loading a checkpoint calls the functions at two evaluated points again, and fails if they have changed.
/// </remarks>
public static class Constraining
{
    /// <summary>Asks for <c>g(x) &lt;= 0</c> from each function.</summary>
    /// <exception cref="ArgumentException">There is no function.</exception>
    public static Strategy SubjectTo(this Strategy strategy, params IEnumerable<Objective> constraints) =>
        Require.NotNull(constraints).ToArray() is { Length: > 0 } functions
            ? strategy.Adding([.. functions.Select(g => new Constraint(Require.NotNull(g, nameof(constraints)), null))])
            : throw new ArgumentException(
                "constraints is empty. Give a function for each, or use SubjectToOutcomes if their values are told.", nameof(constraints));

    /// <summary>Asks for <c>h(x) = 0</c>. A point is feasible if <c>|h(x)| &lt;= tolerance</c>.</summary>
    /// <exception cref="ArgumentException">The tolerance is not positive and finite.</exception>
    public static Strategy SubjectToEquality(this Strategy strategy, Objective constraint, double tolerance = 1e-6) =>
        strategy.Adding([new(Require.NotNull(constraint), Require.Positive(tolerance))]);

    /// <summary>Declares constraints whose values are told along with the objective's, in <see cref="Outcome.Constraints"/>: inequalities first.</summary>
    /// <param name="strategy">The strategy.</param>
    /// <param name="inequalities">How many values must be at most 0.</param>
    /// <param name="equalities">How many values, after those, must be 0.</param>
    /// <param name="tolerance">How far from 0 an equality's value may be.</param>
    /// <exception cref="ArgumentException">A count is negative, both are 0, or the tolerance is not positive and finite.</exception>
    public static Strategy SubjectToOutcomes(this Strategy strategy, int inequalities, int equalities = 0, double tolerance = 1e-6)
    {
        Require.That(equalities, equalities >= 0, "at least 0");
        Require.That(inequalities, inequalities >= (equalities == 0 ? 1 : 0), "at least 1, or 0 if there are equalities");
        var (inequality, equality) = (new Constraint(null, null), new Constraint(null, Require.Positive(tolerance)));
        return strategy.Adding([.. Enumerable.Repeat(inequality, inequalities), .. Enumerable.Repeat(equality, equalities)]);
    }

    /// <summary>Chooses the method for all the constraints, after they have been given.</summary>
    /// <exception cref="ArgumentException">The strategy has no constraints yet.</exception>
    public static Strategy WithConstraintHandling(this Strategy strategy, ConstraintHandling handling) =>
        strategy
            .Change<ConstrainedStrategy>(earlier => earlier with { Handling = Require.That(handling, Enum.IsDefined(handling), "one of the named methods") })
            .OrNull()
        ?? throw new ArgumentException("There are no constraints to handle. Call SubjectTo first, and WithConstraintHandling after it.", nameof(strategy));

    private static Strategy Adding(this Strategy strategy, ValueList<Constraint> added) => strategy
        .NotHiding(Place.Constraints, nameof(SubjectTo))
        .NotHiding(Place.Surrogate, nameof(SubjectTo))
        .Change<ConstrainedStrategy>(earlier => earlier with { Constraints = [.. earlier.Constraints, .. added] })
        .IfNone(() => strategy.Wrap(inner => new ConstrainedStrategy(inner, added)));
}
