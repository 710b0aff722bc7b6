using System.Collections.Immutable;

namespace Cmaes.Functional;

/// <summary>Samples whose values come in one by one, in any order. It is an immutable value: each <c>With</c> gives a new one, in O(log λ).</summary>
public sealed record PartialPopulation
{
    /// <summary>The samples without any value yet.</summary>
    public PartialPopulation(Samples samples) => Samples = Require.NotNull(samples);

    /// <summary>All the points, with a value or without.</summary>
    public Samples Samples { get; }

    /// <summary>The outcomes so far, by index, lowest index first.</summary>
    public IReadOnlyDictionary<int, Outcome> Outcomes => Known;

    /// <summary>The indices that have no value yet, lowest first.</summary>
    public IReadOnlyList<int> Missing => new ValueList<int>([.. Enumerable.Range(0, Samples.Count).Where(index => !Has(index))]);

    /// <summary>Whether every point has its value.</summary>
    public bool IsComplete => Known.Count == Samples.Count;

    private ImmutableSortedDictionary<int, Outcome> Known { get; init; } = ImmutableSortedDictionary<int, Outcome>.Empty;

    /// <summary>Adds the value of one sample. Giving the same value twice changes nothing.</summary>
    /// <exception cref="ArgumentException">There is no such sample, or it has another value already.</exception>
    public PartialPopulation With(int index, double value) => With(index, new Outcome(value));

    /// <inheritdoc cref="With(int, double)"/>
    public PartialPopulation With(int index, Outcome outcome) =>
        !Has(index) ? this with { Known = Known.Add(index, outcome) }
        : Known[index] == outcome ? this
        : throw new ArgumentException(
            Invariant($"Sample {index} already has the outcome {Known[index]}, so it cannot take {outcome}. Give each sample one value."), nameof(index));

    /// <summary>The population to tell.</summary>
    /// <exception cref="InvalidOperationException">A value is missing.</exception>
    public Population ToPopulation() =>
        IsComplete
            ? Samples.With(Known.Values)
            : throw new InvalidOperationException(Invariant(
                $"{Missing.Count} of {Samples} have no value yet, the first at index {Missing[0]}. Give each one, with NaN for a failed evaluation."));

    /// <summary>Whether both have the same points and outcomes, whatever order those came in.</summary>
    public bool Equals(PartialPopulation? other) => other is not null && Known.SequenceEqual(other.Known) && Samples.Equals(other.Samples);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Samples, Known.Count);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Samples}, {Known.Count} with a value");

    internal static PartialPopulation Of(Population population) => Enumerable.Range(0, population.Count).Aggregate(
        new PartialPopulation(population.Points), (known, k) => known.With(k, population.OutcomeAt(k)));

    internal bool Has(int index) => Known.ContainsKey(Samples.Checked(index));

    /// <summary>The asker's tally with these evaluations counted, though they were never told.</summary>
    internal Tally CountedInto(State asker)
    {
        try
        {
            return Known.IsEmpty ? asker.Tally : asker.Tally.Counting(
                asker.Strategy.Measure(Samples.Pick(Known.Keys).With(Known.Values)), asker, Known.Keys.Select(Samples.NumberOf));
        }
        catch (EvaluationException failed)
        {
            // Its index counts only the finished points, which no state asked for.
            throw EvaluationException.OfConstraint(this, Known.Keys.ElementAt(failed.Index), failed.InnerException!);
        }
    }
}
