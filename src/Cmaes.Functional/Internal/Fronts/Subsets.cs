namespace Cmaes.Functional;

/// <summary>Chooses the members of a frontier that together dominate the most.</summary>
internal static class Subsets
{
    /// <summary>Exchanges gain next to nothing after this many passes.</summary>
    private const int MostPasses = 4;

    /// <summary>At most <paramref name="size"/> members that dominate the reference point, in the frontier's order.</summary>
    /// <param name="frontier">The points to choose from.</param>
    /// <param name="yardstick">It holds the reference point.</param>
    /// <param name="size">The most to choose.</param>
    /// <param name="guess">The costs of a good choice. Two objectives need none, as their choice is exact.</param>
    public static ParetoPoint[] Best(Frontier frontier, Yardstick yardstick, int size, IEnumerable<Vec> guess)
    {
        ParetoPoint[] members = [.. frontier.Members.Where(member => yardstick.Measure(member.Values).Counts)];
        if (members.Length <= size)
        {
            return members;
        }

        var corners = Array.ConvertAll(members, member => yardstick.Measure(member.Values));
        var chosen = frontier.Objectives == 2 ? Exact(corners, size) : Exchanged(corners, size, guess.Select(yardstick.Measure));
        return [.. chosen.Distinct().Order().Select(i => members[i])];
    }

    /// <summary>
    /// Dynamic programming over the leftmost point. The best next point moves right as that one does, so each layer is found by bisection.
    /// </summary>
    private static List<int> Exact(Corner[] corners, int size)
    {
        var area = Array.ConvertAll(corners, corner => corner.X * corner.Y);
        var layers = new List<int[]>();
        for (var count = 2; count <= size; count++)
        {
            var (rest, next) = (area, new int[corners.Length]);
            area = new double[corners.Length - count + 1];
            Solve(0, area.Length - 1, 1, rest.Length - 1);
            layers.Add(next);

            void Solve(int first, int last, int leastNext, int mostNext)
            {
                if (first > last)
                {
                    return;
                }

                var i = (first + last) / 2;
                area[i] = double.NegativeInfinity;
                next[i] = mostNext;
                for (var k = Math.Max(leastNext, i + 1); k <= mostNext; k++)
                {
                    var total = (corners[i].X - corners[k].X) * corners[i].Y + rest[k];
                    (area[i], next[i]) = total > area[i] ? (total, k) : (area[i], next[i]);
                }

                Solve(first, i - 1, leastNext, next[i]);
                Solve(i + 1, last, next[i], mostNext);
            }
        }

        List<int> chosen = [area.Index().MaxBy(start => start.Item).Index];
        for (var layer = layers.Count - 1; layer >= 0; layer--)
        {
            chosen.Add(layers[layer][chosen[^1]]);
        }

        return chosen;
    }

    /// <summary>The guess, filled up greedily. Then each point gives way to the best one for its place.</summary>
    private static List<int> Exchanged(Corner[] corners, int size, IEnumerable<Corner> guess)
    {
        List<int> chosen =
        [
            .. guess.Select(point => Array.FindIndex(corners, c => c.X <= point.X && c.Y <= point.Y && c.Z <= point.Z)).Where(i => i >= 0).Distinct(),
        ];
        int BestBeside(IEnumerable<int> others)
        {
            var open = new OpenRegion(others.Select(i => corners[i]), floor: double.NegativeInfinity);
            return Enumerable.Range(0, corners.Length).MaxBy(i => open.Gain(corners[i]));
        }

        while (chosen.Count < size)
        {
            chosen.Add(BestBeside(chosen));
        }

        for (var pass = 0; pass < MostPasses; pass++)
        {
            int[] before = [.. chosen];
            for (var place = 0; place < size; place++)
            {
                chosen[place] = BestBeside(chosen.Where((_, other) => other != place));
            }

            if (chosen.SequenceEqual(before))
            {
                break;
            }
        }

        return chosen;
    }
}
