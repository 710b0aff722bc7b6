using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>What an <see cref="SqpSearch"/> asks for next. The numbers are stored.</summary>
internal enum SqpStage
{
    /// <summary>The start point.</summary>
    Start = 0,

    /// <summary>The finite differences around the current point.</summary>
    Slopes = 1,

    /// <summary>A step, or its correction for the constraints' curvature.</summary>
    Step = 2,

    /// <summary>A last small move, from just outside the constraints to just inside.</summary>
    Entry = 3,
}

/// <summary>Sequential quadratic programming on finite differences. Lengths are in initial standard deviations.</summary>
internal sealed record SqpSearch(Terrain Ground, ValueList<Constraint> Constraints, int MostSteps) : LocalSearch
{
    // The optimum is expected within about two deviations. After a good step the next may be this many times as long.
    private const double FirstRadius = 2;
    private const double Growth = 4;

    // An objective without a lower bound is left to the inner strategy, which can name that if it sees the whole way down.
    private const double MostRadius = 1e12;

    // The shares of its promise that a step must keep to be accepted, and to count as good.
    private const double Acceptable = 1e-4;
    private const double Good = 0.25;

    // A refused step is cut to the least of the parabola through its merit, within these shares.
    private const double LeastCut = 0.1;
    private const double MostCut = 0.5;
    private const int MostRetreats = 8;

    // A correction aims inside the constraints by this share of the miss, as only a feasible point can be the best.
    private const double Overshoot = 0.1;
    private const int MostCorrections = 2;
    private const int MostEntries = 8;

    // From further off, one linear correction seldom arrives inside.
    private const double JustOutside = 0.1;

    // A promise below this share of the value, or a step below this share of the point, is lost in rounding.
    private const double ValueRounding = 1e-14;
    private const double PointRounding = 1e-12;

    // At an optimum the constraints balance all but this share of the steepest slope seen. At a kink they balance little of it.
    private const double Balanced = 1e-6;

    // Steps shrink to nothing at a kink, however far the optimum is, so the inner strategy takes over with no less than this.
    private const double LeastHandover = 1e-3;

    public override double Sigma => Distribution.Bounded(Ground.Sigma * Math.Clamp(Radius, LeastHandover, 1));

    private StepChart Chart { get; } = StepChart.Of(Ground, Constraints);

    private SqpStage Stage { get; init; }

    /// <summary>The reading at <see cref="LocalSearch.Point"/>; null before the first.</summary>
    private Reading? Here { get; init; }

    /// <summary>Null before the first slopes.</summary>
    private SqpModel? Model { get; init; }

    /// <summary>The place in <see cref="Stencil.Ladder"/>.</summary>
    private int Rung { get; init; }

    private int Steps { get; init; }

    /// <summary>How far a step may go along any coordinate.</summary>
    private double Radius { get; init; } = FirstRadius;

    /// <summary>The greatest length that the objective's gradient has had.</summary>
    private double Steepest { get; init; }

    /// <summary>Whether the latest model has its optimum at the current point, as far as slopes can tell.</summary>
    private bool IsBalanced { get; init; }

    /// <summary>The step being tried, before any correction.</summary>
    private Vec Step { get; init; }

    /// <summary>The point being tried.</summary>
    private Vec Next { get; init; }

    /// <summary>The reading of the lowest merit among the step and its corrections so far.</summary>
    private Reading? Leader { get; init; }

    private int Corrections { get; init; }

    private int Retreats { get; init; }

    public override Samples Points() => Samples.From(Stage switch
    {
        SqpStage.Start => [Point],
        SqpStage.Slopes => Stencil.Ladder[Rung].Probes(Point, Chart),
        SqpStage.Step when Corrections + Retreats == 0 && Foothold() is { } inside => [Next, inside],
        _ => [Next],
    });

    public override LocalSearch After(Population results)
    {
        Reading[] readings = [.. Enumerable.Range(0, results.Count).Select(k => Reading.Of(results, k, Constraints))];
        return Stage switch
        {
            SqpStage.Slopes => Stencil.Ladder[Rung].Fit(Here!, readings, Chart) is { } slopes ? Stepping(slopes) : Stuck(),
            SqpStage.Step => Judging(readings[0]),
            _ when !readings[0].IsWhole => this with { Status = LocalStatus.Declined },
            SqpStage.Start => At(readings[0]) with { Stage = SqpStage.Slopes },
            _ => At(readings[0]).Entering(Corrections + 1),
        };
    }

    public override Snapshot Save() => base.Save()
        .With("stage", (int)Stage)
        .WithOptional("here", Here?.Save())
        .WithOptional("model", Model?.Save())
        .With("rung", Rung)
        .With("steps", Steps)
        .With("radius", Radius)
        .With("steepest", Steepest)
        .With("balanced", IsBalanced)
        .With("step", Step)
        .With("next", Next)
        .WithOptional("leader", Leader?.Save())
        .With("corrections", Corrections)
        .With("retreats", Retreats);

    public override LocalSearch Restore(Snapshot saved)
    {
        var here = saved.GetOptional("here", reading => Reading.Restore(reading, Chart));
        var model = saved.GetOptional("model", known => SqpModel.Restore(known, Chart));
        var furthest = here is null ? SqpStage.Start : model is null ? SqpStage.Slopes : SqpStage.Entry;
        var stage = (SqpStage)saved.GetInteger("stage", 0, (int)furthest);
        return (SqpSearch)base.Restore(saved) with
        {
            Stage = stage,
            Here = here,
            Model = model,
            Rung = (int)saved.GetInteger("rung", 0, Stencil.Ladder.Count - 1),
            Steps = (int)saved.GetInteger("steps", 0, int.MaxValue),
            Radius = Require.Positive(saved.GetNumber("radius")),
            Steepest = saved.GetNumber("steepest"),
            IsBalanced = saved.GetFlag("balanced"),
            Step = saved.GetVec("step", stage == SqpStage.Step ? Chart.Count : null),
            Next = saved.GetVec("next", stage >= SqpStage.Step ? Chart.Dimension : null),
            Leader = saved.GetOptional("leader", reading => Reading.Restore(reading, Chart)),
            Corrections = (int)saved.GetInteger("corrections", 0, MostEntries),
            Retreats = (int)saved.GetInteger("retreats", 0, MostRetreats),
        };
    }

    /// <summary>
    /// A feasible point beside the current one, if that is just outside. The steps come to a curved constraint from outside, and a search that its
    /// budget stops must have a good best point all the same.
    /// </summary>
    private Vec? Foothold()
    {
        var miss = Model!.Slopes.Infeasibility(Here!.Excess);
        return miss is > 0 and < JustOutside ? Model.Inside(Here, Overshoot * miss, Chart, Math.Max(Radius, FirstRadius)) : default(Vec?);
    }

    private SqpSearch At(Reading reading) =>
        this with { Here = reading, Point = reading.Point, Value = reading.IsFeasible ? reading.Value : double.PositiveInfinity, Leader = null };

    private SqpSearch Stepping(LinearModel slopes)
    {
        if (Radius > MostRadius)
        {
            return this with { Status = LocalStatus.Declined, Point = Ground.Start };
        }

        var known = Model is null || Steps == 0 ? SqpModel.Of(slopes, Radius) : Model.After(slopes, Chart);
        var (model, step) = known.Propose(Chart, Radius);
        var slope = slopes.Gradient.Norm();
        var steepest = Math.Max(Steepest, slope);

        // B s is the part of the gradient that no constraint or bound takes up.
        var rest = model.Curvature.Matrix.RowDots(step).Norm();
        var balanced = slope > 0 && !model.HasBlindSpot && rest <= Balanced * steepest && Vectors.MaxAbs(step) < Radius / 2;
        var next = this with { Model = model, Steepest = steepest, IsBalanced = balanced, Retreats = 0 };
        var worthTrying = model.Promise(step) > ValueRounding * Math.Abs(Here!.Value) && step.Norm() > PointRounding * (1 + Chart.Sizes(Point).Norm());
        var seeksFeasibility = slope == 0 && !Here.IsFeasible && Steps < MostSteps && step.Norm() > 0;
        return Steps >= MostSteps ? (next with { IsBalanced = false }).Entering(0)
            : worthTrying || seeksFeasibility ? next.Trying(step)
            : balanced ? next.Entering(0)
            : next.Stuck();
    }

    private SqpSearch Trying(Vec step) => this with { Stage = SqpStage.Step, Step = step, Next = Chart.Moved(Point, step), Leader = null, Corrections = 0 };

    private SqpSearch Judging(Reading trial)
    {
        var model = Model!;
        if (Corrections == 0 && model.LowersLagrangian(trial, Step))
        {
            return Accepting(trial, good: true);
        }

        var leads = Leader is null || model.Merit(trial) < model.Merit(Leader);
        if (leads && Corrections < MostCorrections && Corrected(trial) is { } corrected)
        {
            return this with { Next = corrected, Leader = trial, Corrections = Corrections + 1 };
        }

        var leader = leads ? trial : Leader!;
        var gain = model.Merit(Here!) - model.Merit(leader);
        var promise = model.Promise(Step);
        return gain > Math.Max(0, Acceptable * promise) ? Accepting(leader, good: gain > Good * promise) : Retreating(gain, promise);
    }

    /// <summary>The trial moved back inside, if it missed the constraints by much more than foreseen, yet by less than its own length.</summary>
    private Vec? Corrected(Reading trial)
    {
        var miss = trial.HasConstraints ? Model!.Slopes.Infeasibility(trial.Excess) : 0;
        return miss > 2 * Model!.Foreseen(Step) && miss <= Step.Norm() ? Model.Inside(trial, Overshoot * miss, Chart, Radius) : default(Vec?);
    }

    private SqpSearch Accepting(Reading reading, bool good)
    {
        var length = Vectors.MaxAbs(Step);
        var radius = Retreats > 0 ? Math.Max(Radius / Growth, length / MostCut) : good ? Math.Max(Radius, Growth * length) : Radius;
        return At(reading) with { Stage = SqpStage.Slopes, Steps = Steps + 1, Radius = radius };
    }

    private SqpSearch Retreating(double gain, double promise)
    {
        var descent = promise + Model!.Curvature.Along(Step) / 2;
        var least = descent / (2 * (descent - gain));
        var cut = least > 0 ? Math.Clamp(least, LeastCut, MostCut) : MostCut;
        return Retreats < MostRetreats && cut * Step.Norm() > PointRounding ? (this with { Retreats = Retreats + 1 }).Trying(cut * Step) : Stuck();
    }

    // The slopes may be to blame. Central ones have had their say on a balance; the widest are for values that are rounded.
    private SqpSearch Stuck() => Rung + 1 < Stencil.Ladder.Count && !(IsBalanced && Rung > 0)
        ? this with { Stage = SqpStage.Slopes, Rung = Rung + 1, Leader = null }
        : Entering(0);

    private SqpSearch Entering(int tries)
    {
        if (Model is null || Here!.IsFeasible || tries >= MostEntries)
        {
            // Without a feasible point or a step, or with integers still to be chosen, the inner strategy needs all its σ.
            var hasNews = Here!.IsFeasible && !Ground.HasIntegers && (Steps > 0 || IsBalanced);
            return this with { Status = !hasNews ? LocalStatus.Declined : IsBalanced ? LocalStatus.Converged : LocalStatus.Stalled };
        }

        var margin = Math.ScaleB(Overshoot * Model.Slopes.Infeasibility(Here.Excess), tries);
        return this with { Stage = SqpStage.Entry, Next = Model.Inside(Here, margin, Chart, Radius), Corrections = tries };
    }
}
