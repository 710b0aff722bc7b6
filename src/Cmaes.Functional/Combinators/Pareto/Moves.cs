using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>A way to make a point from a member of the frontier. The numbers are places in a stored list.</summary>
internal enum Move
{
    /// <summary>Towards its neighbour.</summary>
    Between = 0,

    /// <summary>Away from its neighbour.</summary>
    Beyond = 1,

    /// <summary>A step of the nearest kernel's shape.</summary>
    Around = 2,

    /// <summary>A step in one variable.</summary>
    OneVariable = 3,

    /// <summary>One or two variables taken from any member.</summary>
    Crossed = 4,

    /// <summary>Along the difference of two other members.</summary>
    Differential = 5,

    /// <summary>From an end of the front, away from any member.</summary>
    Outward = 6,
}

/// <summary>
/// Makes single points from the frontier, to fill it in between the kernels. The best points of a smooth problem lie on a curve or a surface,
/// so one between two of them is nearly as good, for one evaluation.
/// </summary>
internal sealed class Moves(ParetoStrategy recipe, Frontier frontier, Team team)
{
    /// <summary>A move starts at the widest of so many random gaps.</summary>
    private const int GapDraws = 4;

    /// <summary>With three objectives, a neighbour is the nearest of so many members.</summary>
    private const int NeighbourDraws = 8;

    // A step's length is drawn from this many powers of e below its longest.
    private const double StepRange = 3;
    private const double VariableStepRange = 5;

    /// <summary>The two members of a difference are at most this many places apart.</summary>
    private const int DifferenceReach = 10;

    private const double CrossedVariables = 1.5;

    private readonly ValueList<ParetoPoint> members = frontier.Members;
    private readonly Yardstick yardstick = Yardstick.Of(recipe.Goals.ReferenceCosts, frontier);

    /// <summary>A new point, which may still lie outside the bounds or off the integers.</summary>
    public Vec Make(Move move, RandomKey random)
    {
        var (own, neighbour) = Gap(random.For("gap"));
        var (x, gap) = (own.Point, neighbour.Point - own.Point);
        var (u, v) = (random.Uniform(1), random.Uniform(2));
        var any = (int)(u * members.Count);
        var point = (members.Count > 1 || move == Move.OneVariable ? move : Move.Around) switch
        {
            Move.Between => x.PlusScaled(0.25 + 0.5 * u, gap),
            Move.Beyond => x.PlusScaled(-2 * u, gap),
            Move.OneVariable => Shifted(x, (int)(u * x.Count), PortableMath.Exp(-VariableStepRange * v) * random.Normals(1)[0]),
            Move.Crossed => Vec.Generate(x.Count, i => random.Uniform(3 + i) * x.Count < CrossedVariables ? members[any].Point[i] : x[i]),
            Move.Differential => x.PlusScaled(0.5, members[any].Point - members[Clamped(any + (int)((2 * v - 1) * DifferenceReach))].Point),
            Move.Outward => Outward((int)(random.Uniform(3) * frontier.Objectives), members[any].Point, PortableMath.Exp(-StepRange * v)),
            _ => Around(own, gap, PortableMath.Exp(-StepRange * v), random.For("around")),
        };
        return Vectors.AllFinite(point) ? point : x;
    }

    private Vec Shifted(Vec x, int variable, double deviations) =>
        Vec.Generate(x.Count, i => i == variable ? x[i] + deviations * recipe.Setup.Sigma * recipe.Setup.Scaling[i] : x[i]);

    private Vec Outward(int objective, Vec inner, double share)
    {
        var end = frontier.Ends(recipe.Goals.ReferenceCosts)[objective].Point;
        return end.PlusScaled(share, end - inner);
    }

    private Vec Around(ParetoPoint own, Vec gap, double share, RandomKey random)
    {
        var near = team.NearestTo(own.Values, yardstick).Run.State.Distribution;
        var width = members.Count == 1 ? 1 : near.Whiten(near.Mean + gap).Norm() / Math.Sqrt(gap.Count);
        return own.Point.PlusScaled(Math.Min(share * width, recipe.Setup.Sigma / near.Reach), near.Sample(random, 1)[0] - near.Mean);
    }

    private (ParetoPoint Own, ParetoPoint Neighbour) Gap(RandomKey random)
    {
        var (widest, pair) = (double.NegativeInfinity, (members[0], members[0]));
        for (var draw = 0; draw < GapDraws; draw++)
        {
            var index = (int)(random.Uniform(2 * draw) * members.Count);
            var other = frontier.Objectives == 2 ? Beside(index, random.Uniform(2 * draw + 1) < 0.5 ? -1 : 1) : Near(index, random.For(draw));
            var (own, next) = (CornerAt(index), CornerAt(other));
            var width = !own.Counts ? -1 : frontier.Objectives == 2 ? Math.Abs((own.X - next.X) * (own.Y - next.Y)) : own.SquaredDistanceTo(next);
            (widest, pair) = width > widest ? (width, (members[index], members[other])) : (widest, pair);
        }

        return pair;
    }

    private int Beside(int index, int side) => Clamped(index + side) != index ? index + side : Clamped(index - side);

    // The members of a surface that are about as near in the first objective as a neighbour are some √N places to either side.
    private int Near(int index, RandomKey random) => Enumerable.Range(0, NeighbourDraws)
        .Select(draw => Clamped(index + (int)((2 * random.Uniform(draw) - 1) * (2 + 2 * Math.Sqrt(members.Count)))))
        .MinBy(other => other == index ? double.PositiveInfinity : CornerAt(index).SquaredDistanceTo(CornerAt(other)));

    private int Clamped(int index) => Math.Clamp(index, 0, members.Count - 1);

    private Corner CornerAt(int index) => yardstick.Measure(members[index].Values);
}
