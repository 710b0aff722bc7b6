using LanguageExt;

namespace Cmaes.Functional;

/// <summary>A pure rule that says whether a search should stop at a state. Join rules with <c>|</c> and <c>&amp;</c>.</summary>
/// <remarks>
/// <see cref="Target"/>, <see cref="Evaluations"/> and <see cref="Generations"/> count over all restarts. The convergence criteria, which are those of
/// appendices B.3 and B.4 of Hansen's tutorial, look at the current run. Under restarts give those to <c>EndingWhen</c>, as a run that has
/// ended is replaced before the search's own rule sees it. A wrong argument throws an <see cref="ArgumentException"/>.
/// </remarks>
public abstract record Stop
{
    private protected Stop()
    {
    }

    /// <summary>Never holds.</summary>
    public static Stop Never { get; } = new AnyOf([]);

    /// <summary>Holds when a step of 0.1 standard deviations along a principal axis no longer changes the mean. Each generation tries the next axis.</summary>
    public static Stop NoEffectAxis { get; } = new NoEffectAxisRule();

    /// <summary>Holds when a step of 0.2 standard deviations in some variable no longer changes it.</summary>
    public static Stop NoEffectCoord { get; } = new NoEffectCoordRule();

    /// <summary>Holds when the best values of the last 10 + ⌈30 n/λ⌉ generations are all the same.</summary>
    public static Stop EqualFunValues { get; } = new EqualFunValuesRule();

    /// <summary>
    /// Holds when neither the best nor the median values have improved over the last 20% of the run (at least 120 + 30 n/λ generations and at most
    /// 20,000). It is tested about ten times in that span, and not in the first min(8 n²/λ, 100 n) generations, in which C is still being learnt.
    /// </summary>
    public static Stop Stagnation { get; } = new StagnationRule();

    /// <summary>Holds when the objective, at feasible points, returns −∞ or less than −1e300, or keeps falling while the distribution diverges.</summary>
    public static Stop Unbounded { get; } = new UnboundedRule();

    /// <summary>
    /// The criteria by which a run has <see cref="State.Ended"/> unless told otherwise. None depends on the units of f or x:
    /// <see cref="NoFiniteValue"/>, <see cref="Unbounded"/>, <see cref="FlatFitness"/>, <see cref="TolFunRelative"/>, <see cref="EqualFunValues"/>,
    /// <see cref="TolXRelative"/>, <see cref="NoEffectCoord"/>, <see cref="NoEffectAxis"/>, <see cref="ConditionCov"/>, <see cref="Stagnation"/>,
    /// and <see cref="TolXUp"/> at 1e20, so that a σ far too small has room to grow, or at 1e6 if the values only get worse.
    /// While σ is growing off a plateau, only the first three apply.
    /// </summary>
    public static Stop Default { get; } = NoFiniteValue() | Unbounded | FlatFitness() | new OffPlateau(
        TolFunRelative() | EqualFunValues | TolXRelative() | NoEffectCoord | NoEffectAxis | ConditionCov() | TolXUp(UnboundedRule.Divergence)
        | new RunawayRule() | Stagnation);

    /// <summary>The most evaluations that this rule allows, if it sets a limit.</summary>
    internal virtual long? EvaluationLimit => null;

    /// <summary>Whether the rule is made of convergence criteria alone. Restarts can forestall those, so they set no limit on a search.</summary>
    internal virtual bool OnlyConverges => false;

    /// <summary>Whether the rule is a short cut to the criteria before it, and so waits whenever one of those is postponed.</summary>
    internal virtual bool OnlyHastens => false;

    /// <summary>Holds once a feasible point has a value at or below <paramref name="value"/>; at or above it when maximizing.</summary>
    /// <remarks>Under <c>Noisy</c>, once noise has shown, one lucky value is not enough: the <see cref="State.Estimate"/> must reach it beyond <see cref="State.Doubt"/>.</remarks>
    public static Stop Target(double value) => new TargetRule(Require.That(value, !double.IsNaN(value), "a number"));

    /// <summary>A hard cap: holds when the next round of evaluations would bring their number above <paramref name="budget"/>.</summary>
    public static Stop Evaluations(long budget) => new EvaluationsRule(Require.That(budget, budget >= 1, "at least 1, and enough for one generation"));

    /// <summary>Holds once <paramref name="count"/> updates have been made.</summary>
    public static Stop Generations(long count) => new GenerationsRule(Require.That(count, count >= 0, "at least 0"));

    /// <summary>Holds when a pure predicate does. The name becomes the reason's <see cref="StopReason.Name"/>.</summary>
    public static Stop When(string name, Func<State, bool> predicate)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new CustomRule(name, Require.NotNull(predicate));
    }

    /// <summary>Holds when the best values of the last 10 + ⌈30 n/λ⌉ generations and all values of the latest span less than the tolerance.</summary>
    public static Stop TolFun(double tolerance = 1e-12) => new TolFunRule(Require.Positive(tolerance), Relative: false);

    /// <summary>Like <see cref="TolFun"/>, with the tolerance <paramref name="factor"/> times the size of the latest best value.</summary>
    public static Stop TolFunRelative(double factor = 1e-14) => new TolFunRule(Require.Positive(factor), Relative: true);

    /// <summary>Holds when every variable's standard deviation, and every element of σ p_c, is below the tolerance, in the variables' own units.</summary>
    public static Stop TolX(double tolerance) => new TolXRule(Require.Positive(tolerance), Relative: false);

    /// <summary>Like <see cref="TolX"/>, with the tolerance <paramref name="factor"/> times the run's initial σ and each variable's scale.</summary>
    public static Stop TolXRelative(double factor = 1e-12) => new TolXRule(Require.Positive(factor), Relative: true);

    /// <summary>Holds when σ times the longest axis has grown by more than <paramref name="factor"/> since the run began.</summary>
    public static Stop TolXUp(double factor = 1e4) => new TolXUpRule(Require.Positive(factor));

    /// <summary>Holds when the condition number of C, without the user's scales, exceeds the limit. The built-in strategies keep it below about 3e14.</summary>
    public static Stop ConditionCov(double limit = 1e14) => new ConditionCovRule(Require.That(limit, limit >= 1, "at least 1"));

    /// <summary>Holds when the best value has equalled the one at rank ⌈0.7 λ⌉ for this many generations in a row. σ grows in each of them.</summary>
    public static Stop FlatFitness(int generations = 60) => new FlatFitnessRule(Require.That(generations, generations >= 1, "at least 1"));

    /// <summary>Holds when every value has been NaN or +∞ for this many generations in a row.</summary>
    public static Stop NoFiniteValue(int generations = 60) => new NoFiniteValueRule(Require.That(generations, generations >= 1, "at least 1"));

    /// <summary>Holds when either does. The reason is the left one's if both do.</summary>
    public static Stop operator |(Stop left, Stop right) => new AnyOf([.. AnyOf.PartsOf(Require.NotNull(left)), .. AnyOf.PartsOf(Require.NotNull(right))]);

    /// <summary>Holds when both do. The reason has the left one's kind and both messages.</summary>
    public static Stop operator &(Stop left, Stop right) => new Both(Require.NotNull(left), Require.NotNull(right));

    /// <summary>The reason to stop at this state, if the rule holds.</summary>
    public Option<StopReason> Check(State state) => Test(Require.NotNull(state)).AsOption();

    /// <summary>Whether every alternative of <paramref name="rule"/> is one of this rule's, as those of <see cref="Default"/> are in <c>Default | yours</c>.</summary>
    public bool Includes(Stop rule) => AnyOf.PartsOf(Require.NotNull(rule)).All(AnyOf.PartsOf(this).Contains);

    /// <summary>The rule as it would be written, such as "Target(1E-10) | Evaluations(5000)".</summary>
    public sealed override string ToString() => Describe();

    internal abstract StopReason? Test(State state);

    internal virtual StopReason? TestUnlessPostponed(State state) => Test(state) is { } reason && !state.IsPostponed(reason.Criterion) ? reason : null;

    /// <summary>Why a restarted run should end in view of the best value of the whole search, where a rule has a say in that.</summary>
    internal virtual StopReason? TestAgainst(State state, double record) => null;

    internal abstract string Describe();
}
