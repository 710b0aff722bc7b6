namespace Cmaes.Functional;

/// <summary>Drops the most crowded members of a frontier, those beyond the reference point first. The best in each objective stays.</summary>
internal static class Thinning
{
    /// <summary>The frontier without at most <paramref name="count"/> members. A dropped member's neighbours stay, as they are no longer crowded.</summary>
    public static Frontier Of(Frontier frontier, Yardstick yardstick, int count)
    {
        var members = frontier.Members;
        Corner[] corners = [.. members.Select(member => yardstick.Measure(member.Values))];
        var indices = Enumerable.Range(0, members.Count).ToArray();
        var crowds = Array.ConvertAll(indices, i => frontier.Objectives == 2 ? OnCurve(corners, i) : OnSurface(corners, i));
        var (stays, dropped) = (new bool[members.Count], new bool[members.Count]);
        for (var j = 0; j < frontier.Objectives; j++)
        {
            stays[indices.MinBy(i => members[i].Values[j])] = true;
        }

        foreach (var i in indices.OrderBy(i => corners[i].Counts).ThenBy(i => crowds[i].Room).Where(i => !stays[i]).Take(count))
        {
            dropped[i] = true;
            stays[crowds[i].Before] = true;
            stays[crowds[i].After] = true;
        }

        return new([.. members.Where((_, i) => !dropped[i])]);
    }

    /// <summary>The area that the member alone dominates.</summary>
    private static Crowd OnCurve(Corner[] corners, int i)
    {
        var (before, after) = (Math.Max(i - 1, 0), Math.Min(i + 1, corners.Length - 1));
        return new((corners[after].X - corners[i].X) * (corners[before].Y - corners[i].Y), before, after);
    }

    /// <summary>The squared distance to the nearest member. They are sorted by X, so the search outward can stop early.</summary>
    private static Crowd OnSurface(Corner[] corners, int i)
    {
        var nearest = new Crowd(double.PositiveInfinity, i, i);
        foreach (var step in (ReadOnlySpan<int>)[-1, 1])
        {
            for (var k = i + step; k >= 0 && k < corners.Length; k += step)
            {
                if ((corners[k].X - corners[i].X) * (corners[k].X - corners[i].X) >= nearest.Room)
                {
                    break;
                }

                var room = corners[i].SquaredDistanceTo(corners[k]);
                nearest = room < nearest.Room ? new(room, k, k) : nearest;
            }
        }

        return nearest;
    }

    private readonly record struct Crowd(double Room, int Before, int After);
}
