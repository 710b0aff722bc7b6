using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// What is known around the current point: how to step from it, and how to judge a step. A point's merit is f plus a weight times its distance
/// beyond the constraints.
/// </summary>
/// <param name="Slopes">The linear models.</param>
/// <param name="Curvature">That of the Lagrangian.</param>
/// <param name="Multipliers">Those of the latest step's quadratic program.</param>
/// <param name="Weight">The merit's.</param>
internal sealed record SqpModel(LinearModel Slopes, LagrangianCurvature Curvature, Vec Multipliers, double Weight)
{
    // The merit is least at the optimum only if its weight exceeds the multipliers' length.
    private const double WeightOverMultipliers = 1.5;

    // A step may always be this many times the distance to the constraints. Held shorter, it would have no multipliers to learn their curvature by.
    private const double Reach = 3;

    // A step must bring this share of the fall in the Lagrangian that the curvature foresees, and miss the constraints by at most this share of its length.
    private const double LeastFall = 0.05;
    private const double MostMiss = 0.5;

    // The relative rounding of a coordinate.
    private const double Rounding = 1e-15;

    /// <summary>Whether some variable moves neither f nor an active constraint, which is more often a step or a rounded value than the truth.</summary>
    public bool HasBlindSpot => Enumerable.Range(0, Slopes.Gradient.Count).Any(j =>
        Slopes.Gradient[j] == 0 && Slopes.Normals.Index().All(normal => Multipliers[normal.Index] == 0 || normal.Item[j] == 0));

    private Reading Here => Slopes.Origin;

    /// <summary>The first model, whose unconstrained step has the given length.</summary>
    public static SqpModel Of(LinearModel slopes, double length) =>
        new(slopes, LagrangianCurvature.Uniform(slopes.Gradient.Count, slopes.Gradient.Norm() / length), Vec.Filled(slopes.Normals.Count, 0), 0);

    public static SqpModel Restore(Snapshot saved, StepChart chart) => new(
        LinearModel.Restore(saved.GetChild("slopes"), chart),
        LagrangianCurvature.Of(saved.GetVec("curvature", chart.Count * chart.Count), chart.Count)
            ?? throw new InvalidDataException("The field 'curvature' is not positive definite."),
        saved.GetVec("multipliers", chart.Sides),
        saved.GetNumber("weight"));

    public Snapshot Save() =>
        Snapshot.Empty.With("slopes", Slopes.Save()).With("curvature", Curvature.Matrix).With("multipliers", Multipliers).With("weight", Weight);

    /// <summary>The model at the next point.</summary>
    public SqpModel After(LinearModel slopes, StepChart chart)
    {
        var step = chart.Step(Here.Point, slopes.Origin.Point);
        var change = slopes.LagrangianGradient(Multipliers) - Slopes.LagrangianGradient(Multipliers);
        return this with { Slopes = slopes, Curvature = step.Norm() > 0 ? Curvature.After(step, change) : Curvature };
    }

    /// <summary>The next step, and the model with its multipliers and with a weight by which it lowers the merit.</summary>
    public (SqpModel Model, Vec Step) Propose(StepChart chart, double radius)
    {
        var allowed = Math.Max(radius, Reach * Slopes.Infeasibility(Here.Excess));
        var (step, multipliers) = Around(Here.Point, chart, allowed).Solve(Slopes.Gradient, Here.Excess);
        var nearer = Approach(step);
        var needed = Math.Max(WeightOverMultipliers * multipliers.Times(Slopes.Steepness).Norm(), nearer > 0 ? 2 * Cost(step) / nearer : 0);

        // Powell's rule: the weight rises at once and falls by halves.
        return (this with { Multipliers = multipliers, Weight = Math.Max(needed, (Weight + needed) / 2) }, step);
    }

    /// <summary>The nearest point that the slopes place <paramref name="margin"/> inside the constraints, given their values at another.</summary>
    public Vec Inside(Reading from, double margin, StepChart chart, double radius)
    {
        var margins = (margin + Rounding * chart.Sizes(from.Point).Norm()) * Slopes.Steepness;
        var excess = Vec.Generate(chart.Sides, i => from.Excess[i] + Math.Min(margins[i], chart.Depths[i]));
        return chart.Moved(from.Point, Around(from.Point, chart, radius).Solve(Vec.Filled(chart.Count, 0), excess).Step);
    }

    public double Merit(Reading reading) => reading.IsWhole ? reading.Value + Weight * Slopes.Infeasibility(reading.Excess) : double.PositiveInfinity;

    /// <summary>How much the models say that a step lowers the merit.</summary>
    public double Promise(Vec step) => Weight * Approach(step) - Cost(step);

    /// <summary>How far beyond the constraints the models say that a step ends.</summary>
    public double Foreseen(Vec step) => Slopes.Infeasibility(Here.Excess + Slopes.Rise(step));

    /// <summary>
    /// Whether a step went well by the Lagrangian. Along a curved constraint the merit refuses good steps for a miss that the next step would mend
    /// anyway (the Maratos effect), while in the Lagrangian that miss cancels.
    /// </summary>
    public bool LowersLagrangian(Reading trial, Vec step) =>
        trial.IsWhole
        && Vectors.MaxAbs(Multipliers) > 0
        && Here.Value - trial.Value + Multipliers.Dot(Here.Excess - trial.Excess) > LeastFall * Curvature.Along(step)
        && Slopes.Infeasibility(trial.Excess) <= Math.Max(MostMiss * step.Norm(), Slopes.Infeasibility(Here.Excess));

    private double Cost(Vec step) => Slopes.Gradient.Dot(step) + Curvature.Along(step) / 2;

    private double Approach(Vec step) => Slopes.Infeasibility(Here.Excess) - Foreseen(step);

    private Subproblem Around(Vec point, StepChart chart, double radius) =>
        new(Slopes, Curvature, chart.RoomBelow(point).Map(room => Math.Min(room, radius)), chart.RoomAbove(point).Map(room => Math.Min(room, radius)));
}
