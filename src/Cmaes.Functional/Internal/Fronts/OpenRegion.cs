using System.Runtime.InteropServices;

namespace Cmaes.Functional;

/// <summary>
/// The costs that dominate the reference point and that no point of a set dominates, as disjoint boxes: at most two for each point, and one more.
/// Every volume is a sum of positive terms, so a small gain keeps its digits.
/// </summary>
internal sealed class OpenRegion
{
    private readonly List<Box> boxes = [];

    /// <summary>Sweeps along Z, and keeps the open part of the plane as strips side by side. A strip becomes a box when a point cuts it.</summary>
    /// <param name="points">The set.</param>
    /// <param name="floor">The least Z that any costs can have.</param>
    public OpenRegion(IEnumerable<Corner> points, double floor)
    {
        Corner[] sorted = [.. points.Where(point => point.Counts)];
        Array.Sort(sorted, static (a, b) => a.Z != b.Z ? a.Z.CompareTo(b.Z) : a.X != b.X ? a.X.CompareTo(b.X) : a.Y.CompareTo(b.Y));
        List<Box> strips = [new(Left: double.NegativeInfinity, Right: 0, Top: 0, Near: floor, Far: 0)];
        foreach (var point in sorted)
        {
            Hypervolume += Cut(strips, point) * -point.Z;
        }

        boxes.AddRange(strips);
    }

    /// <summary>The volume that the points dominate.</summary>
    public double Hypervolume { get; }

    /// <summary>The volume that one more point would add.</summary>
    public double Gain(Corner point)
    {
        var volume = 0.0;
        foreach (ref readonly var box in CollectionsMarshal.AsSpan(boxes))
        {
            if (point.X < box.Right && point.Y < box.Top && point.Z < box.Far)
            {
                volume += (box.Right - Math.Max(box.Left, point.X)) * (box.Top - point.Y) * (box.Far - Math.Max(box.Near, point.Z));
            }
        }

        return volume;
    }

    /// <summary>The uncrowded hypervolume improvement (Touré et al. 2019): the gain, or else minus the distance to this region.</summary>
    public double Improvement(Corner point)
    {
        var gain = Gain(point);
        if (gain > 0)
        {
            return gain;
        }

        var least = double.PositiveInfinity;
        foreach (ref readonly var box in CollectionsMarshal.AsSpan(boxes))
        {
            var nearest = new Corner(Math.Min(point.X, box.Right), Math.Min(point.Y, box.Top), Math.Min(point.Z, box.Far));
            least = Math.Min(least, point.SquaredDistanceTo(nearest));
        }

        return -Math.Sqrt(least);
    }

    /// <summary>Takes what the point dominates out of the strips, and gives that area.</summary>
    private double Cut(List<Box> strips, Corner point)
    {
        var first = strips.Count - 1;
        while (strips[first].Left > point.X)
        {
            first--;
        }

        var (end, area) = (first, 0.0);
        for (; end < strips.Count && strips[end].Top > point.Y; end++)
        {
            var strip = strips[end];
            area += (strip.Right - Math.Max(strip.Left, point.X)) * (strip.Top - point.Y);
            if (strip.Near < point.Z)
            {
                boxes.Add(strip with { Far = point.Z });
            }
        }

        if (end > first)
        {
            var left = strips[first] with { Right = point.X, Near = point.Z };
            var below = new Box(point.X, strips[end - 1].Right, point.Y, point.Z, Far: 0);
            strips.RemoveRange(first, end - first);
            strips.InsertRange(first, left.Left < left.Right ? [left, below] : (ReadOnlySpan<Box>)[below]);
        }

        return area;
    }

    /// <summary>X from Left to Right, any Y below Top, and Z from Near to Far.</summary>
    private readonly record struct Box(double Left, double Right, double Top, double Near, double Far);
}
