namespace Cmaes.Functional;

/// <summary>The points y with <c>Normals[i] · y &lt;= Limits[i]</c> for every i.</summary>
internal sealed record Polyhedron(IReadOnlyList<Vec> Normals, Vec Limits)
{
    // An excess below this share of the lengths involved is rounding.
    private const double Rounding = 1e-13;

    // A unit normal this near to the span of the active ones counts as within it.
    private const double Dependent = 1e-10;

    // Without rounding the method always ends, and seldom takes up a face more than twice.
    private const int MostVisitsToAFace = 5;

    /// <summary>
    /// The point of the polyhedron nearest to <paramref name="target"/>, with a Lagrange multiplier for each face; null if the polyhedron is empty.
    /// It is Goldfarb and Idnani's dual method: take up the most violated face, and let go of those whose multipliers fall to 0 on the way.
    /// </summary>
    public (Vec Point, Vec Multipliers)? Nearest(Vec target)
    {
        var lengths = Vec.From(Normals.Select(normal => normal.Norm() > 0 ? normal.Norm() : 1));
        Vec[] units = [.. Normals.Select((normal, i) => normal / lengths[i])];
        var limits = Limits.Over(lengths);
        var active = new ActiveSet(units, limits);
        var point = target;
        for (var visits = 0; visits <= MostVisitsToAFace * units.Length; visits++)
        {
            var face = MostViolated(units, limits, point, active.Faces);
            if (face < 0)
            {
                return (point, Vec.Of(active.Multipliers).Over(lengths));
            }

            if (active.TakeUp(face, point) is not { } moved)
            {
                return null;
            }

            point = moved;
        }

        return null;
    }

    private static int MostViolated(Vec[] units, Vec limits, Vec point, List<int> active)
    {
        var worst = -1;
        var most = Rounding * point.Norm();
        for (var i = 0; i < units.Length; i++)
        {
            var excess = units[i].Dot(point) - limits[i];
            if (excess > most && !active.Contains(i))
            {
                (worst, most) = (i, excess);
            }
        }

        return worst;
    }

    /// <summary>The faces that the point lies on, with their normals factored as Q R.</summary>
    private sealed class ActiveSet(Vec[] units, Vec limits)
    {
        private readonly List<Vec> q = [];
        private readonly List<double[]> columnsOfR = [];

        public List<int> Faces { get; } = [];

        public double[] Multipliers { get; } = new double[units.Length];

        /// <summary>Moves the point onto one more face; null if no point lies within that one and the active ones.</summary>
        public Vec? TakeUp(int face, Vec point)
        {
            while (true)
            {
                var (along, across) = Split(units[face]);
                var rates = SolveR(along);
                var reach = across.Norm() > Dependent ? (units[face].Dot(point) - limits[face]) / across.Dot(across) : double.PositiveInfinity;
                var (leaving, length) = FirstToLeave(rates, reach);
                if (!double.IsFinite(length))
                {
                    return null;
                }

                point = point.PlusScaled(-length, across);
                Multipliers[face] += length;
                for (var j = 0; j < Faces.Count; j++)
                {
                    Multipliers[Faces[j]] = j == leaving ? 0 : Math.Max(0, Multipliers[Faces[j]] - length * rates[j]);
                }

                if (leaving < 0)
                {
                    Append(face);
                    return OnFaces(point);
                }

                Remove(leaving);
            }
        }

        private (int Place, double Length) FirstToLeave(double[] rates, double reach)
        {
            var first = (Place: -1, Length: reach);
            for (var j = 0; j < rates.Length; j++)
            {
                if (rates[j] > Dependent && Multipliers[Faces[j]] / rates[j] < first.Length)
                {
                    first = (j, Multipliers[Faces[j]] / rates[j]);
                }
            }

            return first;
        }

        // Gram-Schmidt, twice over, as once leaves too much of nearly parallel normals.
        private (double[] Along, Vec Across) Split(Vec normal)
        {
            var along = new double[q.Count];
            for (var k = 0; k < 2 * q.Count; k++)
            {
                var part = q[k % q.Count].Dot(normal);
                along[k % q.Count] += part;
                normal = normal.PlusScaled(-part, q[k % q.Count]);
            }

            return (along, normal);
        }

        private double[] SolveR(double[] right)
        {
            for (var j = right.Length - 1; j >= 0; j--)
            {
                right[j] /= columnsOfR[j][j];
                for (var i = 0; i < j; i++)
                {
                    right[i] -= columnsOfR[j][i] * right[j];
                }
            }

            return right;
        }

        // A long way from the target leaves an error that can exceed the whole of a short answer.
        private Vec OnFaces(Vec point)
        {
            for (var j = 0; j < Faces.Count; j++)
            {
                point = point.PlusScaled((limits[Faces[j]] - units[Faces[j]].Dot(point)) / columnsOfR[j][j], q[j]);
            }

            return point;
        }

        private void Append(int face)
        {
            var (along, across) = Split(units[face]);
            Faces.Add(face);
            q.Add(across / across.Norm());
            columnsOfR.Add([.. along, across.Norm()]);
        }

        private void Remove(int place)
        {
            var later = Faces[(place + 1)..];
            Faces.RemoveRange(place, later.Count + 1);
            q.RemoveRange(place, later.Count + 1);
            columnsOfR.RemoveRange(place, later.Count + 1);
            later.ForEach(Append);
        }
    }
}
