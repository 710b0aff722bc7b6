namespace Cmaes.Functional;

/// <summary>What is known so far of a round that is asked for in several parts.</summary>
/// <param name="Known">The results by their places in the round, in the order of telling.</param>
internal readonly record struct Answers(ValueList<Answers.Answer> Known)
{
    public int Count => Known.Count;

    /// <param name="saved">What <see cref="Save"/> gave.</param>
    /// <param name="round">The round.</param>
    /// <param name="further">How many places may follow the round's own.</param>
    public static Answers Restore(IEnumerable<Snapshot> saved, Samples round, int further = 0)
    {
        var places = round.Count + further;
        ValueList<Answer> known = [.. saved.Select(answer => Answer.Restore(answer, places, round.Dimension))];
        return known.Count == 0 || (known.Count < places && known.DistinctBy(answer => answer.Place).Count() == known.Count)
            ? new(known)
            : throw new InvalidDataException("The unfinished round is complete, or has a point twice.");
    }

    /// <summary>The places of a round of this size that have no result yet, ascending.</summary>
    public IEnumerable<int> Missing(int size) => Enumerable.Range(0, size).Except(Known.Select(answer => answer.Place));

    /// <summary>With some results of a part.</summary>
    /// <param name="part">The results.</param>
    /// <param name="places">For each one to take, its index in the part and its place in the round.</param>
    public Answers With(Population part, IEnumerable<(int Index, int Place)> places)
    {
        var replaced = part.Points.Replacements.ToDictionary(replacement => replacement.Index);
        Answer At((int Index, int Place) at) => new(
            at.Place,
            part.Values[at.Index],
            part.HasConstraints ? part.Constraints[at.Index] : default,
            part.ViolationAt(at.Index),
            replaced.GetValueOrDefault(at.Index).Point,
            replaced.GetValueOrDefault(at.Index).Injected)
        {
            FurtherObjectives = part.OutcomeAt(at.Index).FurtherObjectives,
        };
        return new([.. Known.AsSpan(), .. places.Select(At)]);
    }

    /// <summary>The whole round, once every place has its result.</summary>
    public Population For(Samples round)
    {
        Answer[] all = [.. Known.OrderBy(answer => answer.Place)];
        var points = round.Replacing([.. all.Where(a => a.Guest.Count > 0).Select(a => new Replacement(a.Place, a.Guest, a.Injected))]);
        var values = Vec.From(all.Select(answer => answer.Value));
        ValueList<Outcome> further = all.Any(a => a.FurtherObjectives.Count > 0) ? [.. all.Select(a => new Outcome { FurtherObjectives = a.FurtherObjectives })] : default;
        return all[0].Constraints.Count == 0
            ? new(points, values) { Reported = further }
            : new(points, values, [.. all.Select(a => a.Constraints)], Vec.From(all.Select(a => a.Violation))) { Reported = further };
    }

    public IEnumerable<Snapshot> Save() => Known.Select(answer => answer.Save());

    /// <summary>
    /// One result. <see cref="Guest"/> is the point that was told instead of the one asked for, and empty if none was.
    /// </summary>
    internal sealed record Answer(int Place, double Value, Vec Constraints, double Violation, Vec Guest, bool Injected)
    {
        public Vec FurtherObjectives { get; init; }

        public static Answer Restore(Snapshot saved, int places, int dimension) => new(
            (int)saved.GetInteger("place", 0, places - 1),
            saved.GetNumber("value"),
            saved.GetVec("constraints"),
            saved.GetNumber("violation"),
            saved.GetVec("guest").Count == 0 ? default : Require.Point(saved.GetVec("guest", dimension), "guest"),
            saved.GetFlag("injected"))
        {
            FurtherObjectives = saved.Has("objectives") ? saved.GetVec("objectives") : default,
        };

        public Snapshot Save() => (FurtherObjectives.Count == 0 ? Snapshot.Empty : Snapshot.Empty.With("objectives", FurtherObjectives))
            .With("place", Place)
            .With("value", Value)
            .With("constraints", Constraints)
            .With("violation", Violation)
            .With("guest", Guest)
            .With("injected", Injected);
    }
}
