using System.Runtime.InteropServices;

namespace Cmaes.Functional;

/// <summary>The feasible points that no other has dominated, with their costs, in the order of those. Their number is bounded, and so is the work for each.</summary>
internal sealed record Frontier(ValueList<ParetoPoint> Members)
{
    private const int MostMembers = 2000;

    /// <summary>Long points are fewer, so that all take at most 32 MB.</summary>
    private const int MostNumbers = 1 << 22;

    public static Frontier Empty { get; } = new(default(ValueList<ParetoPoint>));

    public int Count => Members.Count;

    /// <summary>The number of objectives; 0 while there is no member.</summary>
    public int Objectives => Count == 0 ? 0 : Members[0].Values.Count;

    public static Frontier Restore(IEnumerable<Snapshot> saved, int dimension)
    {
        ParetoPoint[] members = [.. saved.Select(member => ParetoPoint.Restore(member, dimension))];
        return members.All(member => member.Values.Count == members[0].Values.Count)
            ? Empty.With(members)
            : throw new InvalidDataException("The points of the front have different numbers of objectives.");
    }

    public IEnumerable<Snapshot> Save() => Members.Select(member => member.Save());

    /// <summary>With more points, however many that makes. Of points with the same costs, the first stays.</summary>
    public Frontier With(IEnumerable<ParetoPoint> points)
    {
        List<ParetoPoint>? changed = null;
        foreach (var point in points)
        {
            var members = changed is null ? Members.AsSpan() : CollectionsMarshal.AsSpan(changed);
            if (!Covers(members, point.Values))
            {
                changed ??= [.. members];
                Insert(changed, point);
            }
        }

        return changed is null ? this : new(new ValueList<ParetoPoint>([.. changed]));
    }

    /// <summary>Whether a member is at least as good in every objective.</summary>
    public bool Covers(Vec costs) => Covers(Members.AsSpan(), costs);

    /// <summary>This frontier if it is within its bound, and otherwise three quarters of the bound.</summary>
    public Frontier Bounded(Goals goals)
    {
        var most = Count == 0 ? 0 : Math.Clamp(MostNumbers / Members[0].Point.Count, 4 * goals.Size, MostMembers);
        var thinned = this;
        while (Count > most && thinned.Count > most * 3 / 4)
        {
            thinned = Thinning.Of(thinned, Yardstick.Of(goals.ReferenceCosts, this), thinned.Count - most * 3 / 4);
        }

        return thinned;
    }

    /// <summary>The best member in each objective, among those that dominate the reference costs if there are such.</summary>
    public ParetoPoint[] Ends(Vec reference)
    {
        var members = Members.AsSpan();
        var ends = new ParetoPoint[Objectives];
        for (var i = 0; i < members.Length; i++)
        {
            var member = members[i];
            if (reference.Count > 0 && !IsAsGood(member.Values, reference))
            {
                continue;
            }

            // On a curve, the members that are within the reference costs follow each other.
            if (ends.Length == 2)
            {
                return [member, reference.Count == 0 ? members[^1] : members[PlaceOf(members, [reference[0], double.MaxValue]) - 1]];
            }

            for (var j = 0; j < ends.Length; j++)
            {
                ends[j] = ends[j] is null || member.Values[j] < ends[j].Values[j] ? member : ends[j];
            }
        }

        return ends[0] is null ? Ends(default) : ends;
    }

    /// <summary>The greatest cost in each objective.</summary>
    public Vec Nadir()
    {
        var nadir = Members[0].Values.ToArray();
        foreach (var member in Objectives == 2 ? Members.AsSpan()[^1..] : Members.AsSpan())
        {
            for (var j = 0; j < nadir.Length; j++)
            {
                nadir[j] = Math.Max(nadir[j], member.Values[j]);
            }
        }

        return Vec.Own(nadir);
    }

    public double Hypervolume(Vec reference)
    {
        if (Count == 0)
        {
            return 0;
        }

        var yardstick = Yardstick.Of(reference, this);
        return yardstick.InOwnUnits(yardstick.RegionOf(Members.Select(member => member.Values)).Hypervolume);
    }

    /// <summary>About the volume that a point would add: that of the largest cube between it and the members.</summary>
    public double RoughGain(Vec costs, Yardstick yardstick)
    {
        if (Covers(costs))
        {
            return 0;
        }

        var (point, place) = (yardstick.Measure(costs), PlaceOf(Members.AsSpan(), costs));
        var side = -Math.Max(point.X, Math.Max(point.Y, point.Z));
        for (var i = Objectives == 2 ? Math.Max(place - 1, 0) : 0; i < Count; i++)
        {
            var member = yardstick.Measure(Members[i].Values);
            if (member.X - point.X >= side)
            {
                break;
            }

            side = Math.Min(side, Math.Max(member.X - point.X, Math.Max(member.Y - point.Y, member.Z - point.Z)));
        }

        return side > 0 ? side * side * (Objectives == 2 ? 1 : side) : 0;
    }

    // Only earlier members can cover a point, and with two objectives the last of them does if any does.
    private static bool Covers(ReadOnlySpan<ParetoPoint> members, Vec costs)
    {
        var place = PlaceOf(members, costs);
        for (var i = place - 1; i >= (costs.Count == 2 ? Math.Max(place - 1, 0) : 0); i--)
        {
            if (IsAsGood(members[i].Values, costs))
            {
                return true;
            }
        }

        return false;
    }

    private static void Insert(List<ParetoPoint> members, ParetoPoint point)
    {
        var place = PlaceOf(CollectionsMarshal.AsSpan(members), point.Values);
        if (point.Values.Count == 2)
        {
            var next = members.FindIndex(place, member => !IsAsGood(point.Values, member.Values));
            members.RemoveRange(place, (next < 0 ? members.Count : next) - place);
        }
        else
        {
            members.RemoveAll(member => IsAsGood(point.Values, member.Values));
        }

        members.Insert(place, point);
    }

    private static bool IsAsGood(Vec a, Vec b) => a[0] <= b[0] && a[1] <= b[1] && (a.Count == 2 || a[2] <= b[2]);

    /// <summary>The number of members that do not come after these costs.</summary>
    private static int PlaceOf(ReadOnlySpan<ParetoPoint> members, Vec costs)
    {
        var (low, high) = (0, members.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = members[middle].Values.AsSpan().SequenceCompareTo(costs.AsSpan()) <= 0 ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
