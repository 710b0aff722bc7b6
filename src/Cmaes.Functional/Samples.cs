using System.Collections;
using System.Runtime.CompilerServices;

namespace Cmaes.Functional;

/// <summary>Computes one point from another, for <see cref="Samples.Map"/>. It must be a pure function.</summary>
/// <param name="point">The point to read.</param>
/// <param name="image">Where to write every element of the result.</param>
public delegate void PointMap(ReadOnlySpan<double> point, Span<double> image);

/// <summary>The points that a state asks to have evaluated. They know that state, and are refused by any other.</summary>
/// <remarks>Points are computed as they are read, so each use of the indexer makes a copy. Two lists are equal if their points are.</remarks>
public sealed class Samples : IReadOnlyList<Vec>, IEquatable<Samples>
{
    internal Samples(PointSource source, State? asker = null, ValueList<Replacement> replacements = default) =>
        (Source, Asker, Replacements) = (source, asker, replacements);

    /// <summary>The number of points.</summary>
    public int Count => Source.Count;

    /// <summary>The length of each point.</summary>
    public int Dimension => Source.Dimension;

    /// <summary>The <see cref="State.Generation"/> of the state that asked; 0 if none did.</summary>
    public long Generation => Asker?.Generation ?? 0;

    /// <summary>The zero-based run of the state that asked, which is its <see cref="State.Restarts"/>; 0 if none did.</summary>
    public int Run => Asker?.Restarts ?? 0;

    /// <summary>The state that asked, from which a search can go on if an evaluator has to give up; null if none did.</summary>
    public State? Asker { get; }

    internal PointSource Source { get; }

    /// <summary>The places where other points stand instead of the asker's own.</summary>
    internal ValueList<Replacement> Replacements { get; }

    /// <summary>A copy of one point.</summary>
    public Vec this[int index]
    {
        get
        {
            var point = Buffers.Fresh(Dimension);
            CopyTo(index, point);
            return Vec.Own(point);
        }
    }

    /// <summary>Samples made of the given points, for a state of your own to ask for.</summary>
    /// <exception cref="ArgumentException">There is no point, one is not finite, or their lengths differ.</exception>
    public static Samples From(IEnumerable<Vec> points)
    {
        Vec[] listed = [.. Require.NotNull(points)];
        return listed.Length > 0
            ? new(new ListedPoints([.. listed.Select((point, k) => Require.Point(point, listed[0].Count, Invariant($"points[{k}]")))]))
            : throw new ArgumentException("points is empty. Give at least one.", nameof(points));
    }

    /// <summary>A point's zero-based number in the whole search, by which a journal knows it. In a streaming search it is the trial's.</summary>
    /// <exception cref="ArgumentException">There is no such point.</exception>
    public long NumberOf(int index) => (Source is TrialPoint trial ? trial.Number : Asker?.Evaluations ?? 0) + Checked(index);

    /// <summary>Writes one point into a buffer of at least <see cref="Dimension"/> elements.</summary>
    /// <exception cref="ArgumentException">There is no such point, or the buffer is too short.</exception>
    public void CopyTo(int index, Span<double> destination)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(destination.Length, Dimension);
        Source.Fill(Checked(index), 1, destination[..Dimension]);
    }

    /// <summary>Calls the objective once for each point, in order, on this thread.</summary>
    public Population Evaluate(Objective objective)
    {
        var (values, done) = (new double[Count], 0);
        Evaluate(Require.NotNull(objective), values, ref done, CancellationToken.None);
        return new(this, Vec.Own(values));
    }

    /// <summary>The points with values computed elsewhere, in the same order.</summary>
    /// <exception cref="ArgumentException">There is not exactly one value for each point.</exception>
    public Population With(IEnumerable<double> values) => new(this, Vec.From(Require.NotNull(values)));

    /// <summary>The points with values and constraint values computed elsewhere, in the same order.</summary>
    /// <exception cref="ArgumentException">There is not exactly one outcome for each point.</exception>
    public Population With(IEnumerable<Outcome> outcomes)
    {
        Outcome[] all = [.. Require.NotNull(outcomes)];
        var constraints = all.Any(outcome => outcome.Constraints.Count > 0) ? new ValueList<Vec>([.. all.Select(outcome => outcome.Constraints)]) : default;
        var hasMore = all.Any(outcome => outcome.FurtherObjectives.Count > 0 || outcome.Failure is not null);
        ValueList<Replacement> standIns =
        [
            .. from place in Enumerable.Range(0, Math.Min(all.Length, Count))
               let standIn = all[place].StandIn
               where standIn is not null
               select new Replacement(place, standIn.Point, standIn.Injected) { Lateness = standIn.Lateness },
        ];
        return new(Replacing(standIns), Vec.From(all.Select(outcome => outcome.Value)), constraints)
        {
            Reported = hasMore ? [.. all.Select(outcome => outcome with { StandIn = null })] : default,
        };
    }

    /// <summary>
    /// The samples with outside solutions in the last places. Evaluate and tell them as usual. The update shortens the step to an injected
    /// point to a plausible length, and gives it no negative weight. Under bounds or integers, the nearest allowed point is injected.
    /// </summary>
    /// <exception cref="ArgumentException">A point is not finite or has another dimension, or there are more points than free places.</exception>
    public Samples Inject(params IEnumerable<Vec> points)
    {
        Vec[] injected = [.. Require.NotNull(points).Select((point, k) => Require.Point(point, Dimension, Invariant($"points[{k}]")))];
        int[] free = [.. Enumerable.Range(0, Count).Except(Replacements.Select(taken => taken.Index))];
        return injected.Length <= free.Length
            ? Replacing([.. free[^injected.Length..].Zip(injected, (place, point) => new Replacement(place, Asker?.Nearest(point) ?? Source.Admitted(point), Injected: true))])
            : throw new ArgumentException(
                Invariant($"{injected.Length} points cannot be injected into {free.Length} places. Inject the rest in later generations."), nameof(points));
    }

    /// <summary>The images of these points, for a combinator that changes coordinates. They are computed as they are read.</summary>
    /// <remarks>Around bounds or integers, override <see cref="State.Nearest"/> too, so that injected points keep to them.</remarks>
    /// <param name="map">The change of coordinates.</param>
    /// <param name="dimension">The length of an image, if it differs from <see cref="Dimension"/>.</param>
    public Samples Map(PointMap map, int? dimension = null) =>
        new(new MappedPoints(Source, Require.That(dimension ?? Dimension, dimension is null or > 0, "at least 1", nameof(dimension)), Require.NotNull(map)));

    /// <summary>The points at the given indices, which may repeat, for a combinator that asks for fewer or more.</summary>
    /// <exception cref="ArgumentException">There is no index, or one is out of range.</exception>
    public Samples Pick(IEnumerable<int> indices) =>
        Require.NotNull(indices).Select(Checked).ToArray() is { Length: > 0 } picked
            ? new(new PickedPoints(Source, picked))
            : throw new ArgumentException("indices is empty. Pick at least one point.", nameof(indices));

    /// <inheritdoc/>
    public bool Equals(Samples? other) => other is not null && (Source == other.Source || this.SequenceEqual(other));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Samples);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Count, this[0]);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Count} samples of dimension {Dimension} for run {Run}, generation {Generation}");

    /// <inheritdoc/>
    public IEnumerator<Vec> GetEnumerator() => Enumerable.Range(0, Count).Select(k => this[k]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Fills in the values and counts them in <paramref name="done"/>, which tells after an exception how far it came.</summary>
    [SkipLocalsInit]
    internal void Evaluate(Objective objective, double[] values, ref int done, CancellationToken token)
    {
        var (block, n) = (Source.BlockSize, Dimension);
        using var scratch = new Workspace(block * n, stackalloc double[Workspace.StackLength + Workspace.Slack]);
        while (done < values.Length)
        {
            var count = Math.Min(block, values.Length - done);
            Source.Fill(done, count, scratch.Span[..(count * n)]);
            for (var k = 0; k < count; k++, done++)
            {
                token.ThrowIfCancellationRequested();
                values[done] = objective(scratch.Span.Slice(k * n, n));
            }
        }
    }

    internal Samples AskedBy(State state) => ReferenceEquals(Asker, state) ? this : new(Source, state, Replacements);

    /// <summary>The samples with these replacements, which overrule earlier ones for the same place.</summary>
    internal Samples Replacing(ValueList<Replacement> added) =>
        added.Count == 0 ? this : new(new ReplacedPoints(Source, added), Asker, [.. added.UnionBy(Replacements, replacement => replacement.Index)]);

    internal int Checked(int index) =>
        (uint)index < (uint)Count ? index : throw new ArgumentOutOfRangeException(nameof(index), Invariant($"index is {index}, but there are {Count} points."));
}
