using System.Collections;
using System.Runtime.CompilerServices;

namespace Cmaes.Functional;

/// <summary>Points with their values: what a state is told. Make one with <see cref="Samples.Evaluate(Objective)"/>, <c>Samples.With</c> or <c>From</c>.</summary>
public sealed class Population : IReadOnlyList<Candidate>, IEquatable<Population>
{
    private readonly ValueList<Vec> constraints;
    private int[]? ranking;

    internal Population(Samples points, Vec values, ValueList<Vec> constraints = default, Vec violations = default)
    {
        if (values.Count != points.Count)
        {
            throw new ArgumentException(
                Invariant($"There are {values.Count} values for {points}. Give one for each, with NaN for a failed evaluation."), nameof(values));
        }

        (Points, Values, this.constraints, Violations) = (points, values, constraints, violations);
    }

    /// <summary>The points.</summary>
    public Samples Points { get; }

    /// <summary>The value of each point.</summary>
    public Vec Values { get; }

    /// <summary>The constraint values of each point; an empty list if there are none.</summary>
    public IReadOnlyList<Vec> Constraints => constraints;

    /// <summary>The number of points.</summary>
    public int Count => Values.Count;

    /// <summary>Each point's <see cref="Candidate.Violation"/>; empty until a strategy with constraints has measured them.</summary>
    public Vec Violations { get; }

    /// <summary>The values of each point's further objectives; an empty list if there are none.</summary>
    public IReadOnlyList<Vec> FurtherObjectives =>
        Reported.Any(outcome => outcome.FurtherObjectives.Count > 0) ? new ValueList<Vec>([.. Reported.Select(outcome => outcome.FurtherObjectives)]) : default;

    /// <summary>Each point's value with its constraint values, its further objectives and the cause of its failure.</summary>
    public IReadOnlyList<Outcome> Outcomes => new ValueList<Outcome>([.. Enumerable.Range(0, Count).Select(OutcomeAt)]);

    /// <summary>Whether some of the results are a model's predictions. Only the state that is told this population directly can see it.</summary>
    internal bool HasForecasts { get; init; }

    internal ValueList<Vec> ConstraintRows => constraints;

    internal bool HasConstraints => constraints.Count > 0;

    /// <summary>The outcomes as they came in, if any has further objectives or a cause. Their values and constraints may have been replaced since.</summary>
    internal ValueList<Outcome> Reported { get; init; }

    /// <summary>The indices from the lowest value to the highest. The caller must not write to it.</summary>
    internal int[] Ranking => ranking ??= Ranks.Order(Values);

    /// <summary>One point with its value.</summary>
    public Candidate this[int index] => new(Points[index], Values[index]) { Violation = ViolationAt(index) };

    /// <summary>Any points, in any order, with their values. A state takes them as they are, provided they are as many as it asks for.</summary>
    /// <exception cref="ArgumentException">There is no point, one is not finite, their lengths differ, or there is not one value for each.</exception>
    [OverloadResolutionPriority(1)]
    public static Population From(IEnumerable<Vec> points, IEnumerable<double> values) => Samples.From(points).With(values);

    /// <inheritdoc cref="From(IEnumerable{Vec}, IEnumerable{double})"/>
    public static Population From(IEnumerable<double[]> points, IEnumerable<double> values) => From(Require.NotNull(points).Select(point => (Vec)point), values);

    /// <summary>The candidates from the lowest value to the highest. NaN and +∞ come last, and ties keep their order.</summary>
    public IReadOnlyList<Candidate> Ranked() => new ValueList<Candidate>([.. Ranking.Select(k => this[k])]);

    /// <summary>The same points with other values, such as penalised ones.</summary>
    /// <exception cref="ArgumentException">There is not exactly one value for each point.</exception>
    public Population WithValues(IEnumerable<double> values) =>
        new(Points, Vec.From(Require.NotNull(values)), constraints, Violations) { Reported = Reported };

    /// <summary>The same points and values with their constraint values and violations, for <see cref="Strategy.Measure"/>.</summary>
    /// <exception cref="ArgumentException">There is not one of each for every point, or a violation is negative or NaN.</exception>
    public Population WithConstraints(IEnumerable<Vec> constraints, Vec violations)
    {
        ValueList<Vec> rows = new([.. Require.NotNull(constraints)]);
        Require.That(rows.Count, rows.Count == Count && violations.Count == Count, "one row and one violation for each point", nameof(constraints));
        return new(Points, Values, rows, Require.Each(violations, violation => violation >= 0, "at least 0")) { Reported = Reported };
    }

    /// <summary>
    /// These results as the results of the inner state's samples, place for place. It is how a combinator hands a population inward.
    /// Points that the user injected or told instead of the samples go along.
    /// </summary>
    /// <param name="inner">The samples of the inner state.</param>
    /// <param name="toInner">Takes one of the user's points to the inner coordinates, if those differ.</param>
    /// <exception cref="ArgumentException">The inner samples are not as many as these points.</exception>
    public Population For(Samples inner, Func<Vec, Vec>? toInner = null)
    {
        var replacements = toInner is null || Points.Replacements.Count == 0 ? Points.Replacements : Mapped(Points.Replacements, toInner);
        return new(Require.NotNull(inner).Replacing(replacements), Values, constraints, Violations) { Reported = Reported, ranking = ranking };
    }

    /// <inheritdoc/>
    public bool Equals(Population? other) =>
        other is not null && Values == other.Values && constraints.Equals(other.constraints) && FurtherObjectives.SequenceEqual(other.FurtherObjectives)
        && Points.Equals(other.Points);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Population);

    /// <inheritdoc/>
    public override int GetHashCode() => Values.GetHashCode();

    /// <inheritdoc/>
    public override string ToString() => $"{Points}, with the values {Values}";

    /// <inheritdoc/>
    public IEnumerator<Candidate> GetEnumerator() => Enumerable.Range(0, Count).Select(k => this[k]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal double ViolationAt(int index) => Violations.Count == 0 ? 0 : Violations[index];

    internal Outcome OutcomeAt(int index) =>
        (Reported.Count == 0 ? default : Reported[index]) with { Value = Values[index], Constraints = HasConstraints ? constraints[index] : default };

    /// <summary>The same points with these values, which may be the ones that they have.</summary>
    internal Population Valued(Vec values) => values.Backing == Values.Backing ? this : WithValues(values);

    /// <summary>The value at a zero-based rank, with NaN counted as +∞.</summary>
    internal double CostAtRank(int rank) => Ranks.Cost(Values[Ranking[rank]]);

    /// <summary>The results at the given indices, as those of other points.</summary>
    internal Population Picking(int[] indices, Samples points) => new(
        points,
        Vec.Own(Array.ConvertAll(indices, k => Values[k])),
        constraints.Count == 0 ? default : new(Array.ConvertAll(indices, k => constraints[k])),
        Violations.Count == 0 ? default : Vec.Own(Array.ConvertAll(indices, k => Violations[k])))
    {
        Reported = Reported.Count == 0 ? default : [.. indices.Select(k => Reported[k])],
    };

    private static ValueList<Replacement> Mapped(ValueList<Replacement> replacements, Func<Vec, Vec> map) =>
        [.. replacements.Select(replacement => replacement with { Point = map(replacement.Point) })];
}
