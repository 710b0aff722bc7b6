using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// BFGS on finite differences, projected onto the bounds. Steps and slopes are measured in the setup's standard deviations. It
/// tests first that the objective is smooth, and with its first step that the slope says something about the next standard
/// deviation.
/// </summary>
internal sealed record QuasiNewton : LocalSearch
{
    // Ground is rugged if a step of one standard deviation, up or down, changes the value by less than this part of what the slope
    // foretold.
    private const double LeastForetold = 0.35;

    // Gains of up to this many times the noise are no progress, and a promise of up to the second number is no reason to go on with
    // CMA-ES.
    private const double LeastGain = 10;
    private const double SettledPromise = 1e4;

    // As Stop.TolXRelative.
    private const double LeastStep = 1e-12;

    // Beyond this many standard deviations, CMA-ES decides whether the objective is unbounded.
    private const double MostStep = 1e12;

    // The first trial of a line search expects at most this many times the last gain.
    private const double Optimism = 2;

    private const double LengthSpread = 16;

    // Central differences have no first-order error, so they can be this much wider than forward ones.
    private const double CentralWidening = 30;
    private const double MostSpacing = 1e-2;

    // On a kink the curvature says nothing, so differences also stay this far below the last step, as long as they are that far
    // above the noise.
    private const double PartOfStep = 1e-4;

    // It falls short once its last gain and its promise together are below this part of its distance from the record.
    private const double PartOfGap = 0.1;

    private const int RecentSteps = 5;

    // The hand-over: the greatest condition number of C. A kink stretches the estimate without limit.
    private const double MostCondition = 1e8;
    private const double MostConditionAtKink = 100;

    public QuasiNewton(Terrain ground, RandomKey random, int batch, long mostIterations, bool leavesKinks)
    {
        (Ground, Random, Batch, MostIterations, LeavesKinks) = (ground, random, batch, mostIterations, leavesKinks);
        Point = ground.Start;
        Slopes = Curvatures = Direction = Step = Vec.Filled(Point.Count, 0);
        Inverse = new(Vec.Filled(Point.Count, 1), []);
    }

    private enum Stage
    {
        FineTest,
        CoarseTest,
        Gradient,
        Line,
    }

    /// <summary>Whether the objective has passed the test for smoothness.</summary>
    public bool FoundSmooth => Doing >= Stage.Gradient;

    public override double Sigma => Distribution.Bounded(Ground.Sigma * (Inverse.Secants.Count == 0 ? 1 : RecentLength()));

    private Terrain Ground { get; }

    private RandomKey Random { get; }

    private int Batch { get; }

    private long MostIterations { get; }

    /// <summary>Whether it gives way at a kink, where it is slower than a surrogate though faster than plain CMA-ES.</summary>
    private bool LeavesKinks { get; }

    private KinkWatch Kink { get; init; } = KinkWatch.Start;

    private Stage Doing { get; init; }

    private long Iterations { get; init; }

    private double RelativeNoise { get; init; } = Smoothness.Rounding;

    /// <summary>Whether forward differences have failed once.</summary>
    private bool Careful { get; init; }

    private Vec Slopes { get; init; }

    private Vec Curvatures { get; init; }

    private InverseHessian Inverse { get; init; }

    /// <summary>The step that led to the point; 0 once its secant is taken.</summary>
    private Vec Step { get; init; }

    /// <summary>The fall in value over the last step.</summary>
    private double Gain { get; init; }

    private Vec Direction { get; init; }

    private Section Line { get; init; }

    private double NextLength { get; init; }

    private int LineRounds { get; init; }

    /// <summary>The fall that the slope promises over the whole direction.</summary>
    private double Promise => -Slopes.Dot(Direction);

    /// <summary>The error of a value: its own, and what rounding the variables causes.</summary>
    private double Noise =>
        RelativeNoise * Math.Abs(Value) + Smoothness.Rounding * Slopes.Map(Math.Abs).Dot(Point.Map(Math.Abs).Over(Ground.Deviations));

    private bool TestsRuggedness => Iterations == 0 && LineRounds == 0;

    public override Samples Points() => Doing switch
    {
        Stage.Gradient => Differencing().Points(),
        Stage.Line => Ground.Listed(Lengths().Select(Along)),
        _ => Ground.Listed(TestPoints()),
    };

    public override LocalSearch After(Population results) => Doing switch
    {
        Stage.Gradient => AfterGradient(results.Values),
        Stage.Line => AfterTrials(results.Values),
        _ => AfterTest(results.Values),
    };

    public override bool FallsShortOf(double record) =>
        Doing == Stage.Line && Iterations > 1 && Gain + Promise < PartOfGap * (Value - record);

    public override Vec Covariance() =>
        Inverse.Secants.Count == 0 ? default : Inverse.Covariance(Kink.Found ? MostConditionAtKink : MostCondition);

    public override Snapshot Save() => base.Save()
        .With("stage", (int)Doing)
        .With("iterations", Iterations)
        .With("noise", RelativeNoise)
        .With("kink", Kink.Save())
        .With("careful", Careful)
        .With("slopes", Slopes)
        .With("curvatures", Curvatures)
        .With("inverse", Inverse.Save())
        .With("step", Step)
        .With("gain", Gain)
        .With("direction", Direction)
        .With("line", Line.Save())
        .With("nextLength", NextLength)
        .With("lineRounds", LineRounds);

    public override LocalSearch Restore(Snapshot saved) => (QuasiNewton)base.Restore(saved) with
    {
        Doing = (Stage)saved.GetInteger("stage", 0, (int)Stage.Line),
        Iterations = saved.GetInteger("iterations", least: 0),
        RelativeNoise = saved.GetNumber("noise"),
        Kink = KinkWatch.Restore(saved.GetChild("kink")),
        Careful = saved.GetFlag("careful"),
        Slopes = saved.GetVec("slopes", Point.Count),
        Curvatures = saved.GetVec("curvatures", Point.Count),
        Inverse = InverseHessian.Restore(saved.GetChild("inverse"), Point.Count),
        Step = saved.GetVec("step", Point.Count),
        Gain = saved.GetNumber("gain"),
        Direction = saved.GetVec("direction", Point.Count),
        Line = Section.Restore(saved.GetChild("line")),
        NextLength = saved.GetNumber("nextLength"),
        LineRounds = (int)saved.GetInteger("lineRounds", 0, int.MaxValue),
    };

    private double RecentLength() => Inverse.Secants.TakeLast(Math.Max(RecentSteps, Point.Count)).Max(secant => secant.Step.Norm());

    private IEnumerable<Vec> TestPoints()
    {
        var spacing = Doing == Stage.FineTest ? Smoothness.FineSpacing : Smoothness.CoarseSpacing;
        var step = Ground.StepInside(Point, Random) / Math.Sqrt(Ground.Free.Count);
        return Smoothness.Places.Select(place => Point.PlusScaled(place * spacing, step));
    }

    private QuasiNewton AfterTest(Vec values)
    {
        var tested = this with { Value = Ranks.Cost(values[0]) };
        return Smoothness.Noise(values) is { } noise ? tested with { Doing = Stage.Gradient, RelativeNoise = noise }
            : Doing == Stage.FineTest && double.IsFinite(values[0]) ? tested with { Doing = Stage.CoarseTest }
            : tested with { Status = LocalStatus.Declined };
    }

    /// <summary>
    /// A forward step of 2 √(noise / curvature) balances the two errors of a difference (Gill, Murray and Wright 1981, 8.6).
    /// </summary>
    private Differences Differencing()
    {
        if (Iterations == 0)
        {
            return new(Ground, Point, Vec.Filled(Point.Count, Math.Min(MostSpacing, Math.Sqrt(Math.Sqrt(RelativeNoise)))), Central: true);
        }

        var (noise, central) = (Noise + double.Epsilon, Careful || 2 * Ground.Free.Count <= Batch);
        var most = Math.Max(PartOfStep * Step.Norm(), noise / Vectors.MaxAbs(Slopes) / PartOfStep);
        double Spacing(double curvature) => (central ? CentralWidening : 1) * Math.Min(2 * Math.Sqrt(noise / Math.Abs(curvature)), most);
        return new(Ground, Point, Curvatures.Map(curvature => Math.Min(Spacing(curvature), MostSpacing)), central);
    }

    private QuasiNewton AfterGradient(Vec values)
    {
        var (slopes, curvatures) = Differencing().From(Value, values, Curvatures);
        if (!double.IsFinite(slopes.Norm() + curvatures.Norm()))
        {
            return Stopped();
        }

        var inverse = Iterations == 0 ? InverseHessian.Of(slopes, curvatures) : Inverse.With(new(Step, slopes - Slopes));
        var kink = Step.Norm() == 0 ? Kink : Kink.After(Gain, -Slopes.Dot(Step), -slopes.Dot(Step), Iterations, Point.Count);
        var next =
            this with { Slopes = slopes, Curvatures = curvatures, Inverse = inverse, Kink = kink, Step = Vec.Filled(Point.Count, 0) };
        return kink.Creeps || (kink.Found && LeavesKinks) ? next.Stopped() : next.Aimed();
    }

    /// <summary>Opens the line search along the quasi-Newton direction. Variables that press against a bound stay there.</summary>
    private QuasiNewton Aimed()
    {
        var mask = Vec.Generate(Point.Count, i => Ground.Blocks(Point, i, -Slopes[i]) ? 0 : 1);
        var newton = -Inverse.Restricted(mask).Times(Slopes.Times(mask));
        var direction = Vec.Generate(Point.Count, i => Ground.Blocks(Point, i, newton[i]) ? 0 : newton[i]);
        var aimed = this with { Direction = direction, Doing = Stage.Line, Line = new([0], [Value]), LineRounds = 0 };
        var length = Iterations == 0 ? 1 / direction.Norm()
            : Inverse.Secants.Count == 0 ? Optimism * Gain / aimed.Promise
            : Math.Min(1, 2 * Optimism * Gain / aimed.Promise);
        var allowed = Math.Min(length, MostStep / direction.Norm());
        return aimed.Promise > 0 && allowed is > 0 and < double.PositiveInfinity ? aimed with { NextLength = allowed } : aimed.Stuck();
    }

    /// <summary>The next length, and for more workers others evenly around it, up to 16 times as long or short.</summary>
    private IEnumerable<double> Lengths()
    {
        var lengths = Enumerable.Range(1, Batch)
            .Select(k => NextLength * PortableMath.Pow(LengthSpread, (k % 2 == 0 ? k : 1.0 - k) / Math.Max(Batch, 8)));
        return TestsRuggedness ? lengths.Take(Math.Max(1, Batch - 1)).Append(-NextLength) : lengths;
    }

    private Vec Along(double length) => Ground.Clip(Point.PlusScaled(length, Direction.Times(Ground.Deviations)));

    private QuasiNewton AfterTrials(Vec values)
    {
        if (TestsRuggedness && IsRugged(values[0], values[^1]))
        {
            return this with { Status = LocalStatus.Declined };
        }

        var line = Lengths().Index().Where(trial => trial.Item > 0)
            .Aggregate(Line, (known, trial) => known.With(trial.Item, values[trial.Index]));
        var tried = this with { Line = line, LineRounds = LineRounds + 1 };
        return StepLength.Next(line, -Promise, Noise, tried.LineRounds, Kink.Found) is { } length && length * Direction.Norm() < MostStep
            ? tried with { NextLength = length }
            : tried.Stepped();
    }

    // The slope is taken over the steps as the bounds have cut them.
    private bool IsRugged(double downhill, double uphill)
    {
        double Foretold(double length) => Math.Abs(Slopes.Dot((Along(length) - Point).Over(Ground.Deviations)));
        return Math.Abs(downhill - Value) < LeastForetold * Foretold(NextLength)
            && Math.Abs(uphill - Value) <= LeastForetold * Foretold(-NextLength);
    }

    private QuasiNewton Stepped()
    {
        var (point, value) = (Along(Line.Places[Line.Lowest]), Line.Values[Line.Lowest]);
        var step = (point - Point).Over(Ground.Deviations);
        var moved = this with { Point = point, Value = value, Step = step };
        return Value - value <= LeastGain * Noise ? moved.Stuck()
            : step.Norm() < LeastStep ? moved with { Status = Kink.Found ? LocalStatus.Stalled : LocalStatus.Converged }
            : Iterations + 1 >= MostIterations || !double.IsFinite(value) || step.Norm() > MostStep / 100 ? moved.Stopped()
            : moved with { Doing = Stage.Gradient, Gain = Value - value, Iterations = Iterations + 1 };
    }

    /// <summary>After a step that gained nothing: once more with central differences, and then no more.</summary>
    private QuasiNewton Stuck() =>
        Iterations == 0 ? Stopped()
        : !Careful ? this with { Careful = true, Doing = Stage.Gradient, Step = Vec.Filled(Point.Count, 0) }
        : Math.Abs(Promise) <= SettledPromise * Noise && !Kink.Found ? this with { Status = LocalStatus.Converged }
        : Stopped();

    private QuasiNewton Stopped() => this with { Status = Iterations == 0 ? LocalStatus.Declined : LocalStatus.Stalled };
}
