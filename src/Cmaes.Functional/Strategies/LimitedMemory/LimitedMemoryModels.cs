using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>When paths are stored and which are kept.</summary>
/// <param name="Capacity">m, the most that are kept.</param>
/// <param name="Period">A path is stored every so many generations.</param>
/// <param name="Spacing">The number of generations that should lie between two kept paths.</param>
internal readonly record struct Schedule(int Capacity, int Period, int Spacing);

internal abstract record LimitedMemoryModel : PathOnlyModel
{
    public sealed override Shape Start(Parameters parameters, Vec covariance) =>
        LimitedMemoryShape.Empty(parameters.Dimension, new(parameters.C1), ScheduleFor(parameters.Dimension, parameters.StoredVectors));

    public sealed override double C1(double n, double muEff) => 1 / (10 * PortableMath.Log(n + 1));

    public sealed override int StoredVectors(int n) => 4 + (int)(3 * PortableMath.Log(n));

    protected abstract Schedule ScheduleFor(int n, int storedVectors);
}

/// <summary>Algorithm 6 of Loshchilov 2014.</summary>
internal sealed record LimitedMemory2014Model : LimitedMemoryModel
{
    public override string Name => "LimitedMemory2014";

    public override StepSizeRule DefaultRule => StepSizeRule.PopulationSuccess(0.25);

    public override double Cc(double n, double muEff, int storedVectors) => 1.0 / storedVectors;

    protected override Schedule ScheduleFor(int n, int storedVectors) => new(storedVectors, Period: 1, Spacing: storedVectors);
}

/// <summary>The settings of Loshchilov 2017.</summary>
internal sealed record LimitedMemory2017Model : LimitedMemoryModel
{
    public override string Name => "LimitedMemory";

    public override StepSizeRule DefaultRule => StepSizeRule.PopulationSuccess(0.3);

    public override bool Mirrors => true;

    // Signs are cheaper than normal numbers, but not isotropic: with them the 128-D ellipsoid takes 14% more evaluations once it is rotated.
    // So they are kept for where the saving in time is worth having.
    public override Variates Variates(RandomKey random, Parameters p, bool mirrored) =>
        new(random, p.PopulationSize, p.Dimension) { Mirrored = mirrored, Rademacher = p.Dimension > 500, FewPaths = p.Dimension >= 20 };

    public override double Cc(double n, double muEff, int storedVectors) => 0.5 / Math.Sqrt(n);

    protected override Schedule ScheduleFor(int n, int storedVectors) => new(storedVectors, Period: Math.Max(1, (int)PortableMath.Log(n)), Spacing: n);
}
