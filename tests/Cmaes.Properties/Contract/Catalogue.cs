using System.Reflection;

namespace Cmaes.Properties.Contract;

/// <summary>Every strategy and combinator that the contract suite holds to its guarantees. A new one joins with a line.</summary>
internal static partial class Catalogue
{
    /// <summary>The entries of every property of type <see cref="Cases"/>, in this file and those beside it.</summary>
    public static IReadOnlyDictionary<string, Func<Vec, double, Strategy>> Strategies { get; } = typeof(Catalogue)
        .GetProperties(BindingFlags.Static | BindingFlags.NonPublic)
        .Where(property => property.PropertyType == typeof(Cases))
        .OrderBy(property => property.Name, StringComparer.Ordinal)
        .SelectMany(property => (Cases)property.GetValue(null)!)
        .ToDictionary();

    private static Cases EngineCases => new()
    {
        // Covariance models and their options.
        ["Full"] = Cma.Full,
        ["Full, classic"] = (m, s) => Cma.Full(m, s).WithoutNegativeWeights(),
        ["Full, long lag"] = (m, s) => Cma.Full(m, s).WithParameters(p => p with { DecompositionLag = 7, CMu = p.CMu / 8 }),
        ["Full, scaled"] = (m, s) => Cma.Full(m, s).WithScales(Vec.Generate(m.Count, i => 1 + i % 3)),
        ["Full, mirrored"] = (m, s) => Cma.Full(m, s).WithMirroredSampling(),
        ["Full, two-point"] = (m, s) => Cma.Full(m, s).WithStepSizeRule(StepSizeRule.TwoPoint),
        ["Cholesky"] = Cma.Cholesky,
        ["DiagonalDecoding"] = Cma.DiagonalDecoding,
        ["DiagonalDecoding, long lag"] = (m, s) => Cma.DiagonalDecoding(m, s).WithParameters(p => p with { DecompositionLag = 7 }),
        ["CholeskyRankOne"] = Cma.CholeskyRankOne,
        ["LimitedMemory"] = Cma.LimitedMemory,
        ["LimitedMemory2014"] = Cma.LimitedMemory2014,
        ["LimitedMemory2014, cumulative"] = (m, s) => Cma.LimitedMemory2014(m, s).WithStepSizeRule(StepSizeRule.Cumulative),
        ["Full, adaptive learning rates"] = (m, s) => Cma.Full(m, s).WithLearningRateAdaptation(),
        ["Cholesky, adaptive learning rates"] = (m, s) => Cma.Cholesky(m, s).WithLearningRateAdaptation(),
        ["Separable"] = Cma.Separable,
        ["Separable, median success"] = (m, s) => Cma.Separable(m, s).WithStepSizeRule(StepSizeRule.MedianSuccess),
        ["Isotropic"] = Cma.Isotropic,

        // Restarts. Short runs bring several restarts into a short test.
        ["Ipop"] = (m, s) => Cma.Full(m, s).EndingWhen(Stop.Generations(9)).Ipop(doublings: 4),
        ["Bipop"] = (m, s) => Cma.Full(m, s).EndingWhen(Stop.Generations(9)).WithStartRegion(Vec.Filled(m.Count, -4), Vec.Filled(m.Count, 4)).Bipop(doublings: 4),
        ["Nested restarts"] = (m, s) => Cma.Separable(m, s).EndingWhen(Stop.Generations(5)).Ipop(doublings: 1).Bipop(doublings: 3),

        // Bounds, constraints, integers and noise.
        ["Within"] = (m, s) => Cma.Full(m, s).Within(-4, 4),
        ["Within, repair"] = (m, s) => Cma.Cholesky(m, s).Within(-4, 4, BoundHandling.Repair),
        ["Within, resampling"] = (m, s) => Cma.Separable(m, s).Within(-4, 4, BoundHandling.Resampling),
        ["Within, death penalty"] = (m, s) => Cma.Full(m, s).Within(-4, 4, BoundHandling.DeathPenalty),
        ["Within, one fixed"] = (m, s) => Cma.Full(m, s).Within(Vec.Generate(m.Count, i => i == 1 ? m[i] : -4), Vec.Generate(m.Count, i => i == 1 ? m[i] : 4)),
        ["SubjectTo"] = (m, s) => Cma.Full(m, s).SubjectTo(x => -x[0], x => x[^1] - 2),
        ["SubjectTo, penalty"] = (m, s) => Cma.Full(m, s).SubjectTo(x => -x[0]).WithConstraintHandling(ConstraintHandling.Penalty),
        ["WithIntegers"] = (m, s) => Cma.Full(m, s).WithIntegers(0),
        ["Noisy"] = (m, s) => Cma.Full(m, s).Noisy(),
        ["EvaluatingStart"] = (m, s) => Cma.Full(m, s).EvaluatingStart(),
        ["Every problem, restarted"] = (m, s) =>
            Cma.Full(m, s).EndingWhen(Stop.Generations(9)).Ipop(doublings: 4).SubjectTo(x => -x[0]).WithIntegers(0).Noisy().Within(-4, 4).EvaluatingStart(),

        // The surrogate and the recommended strategy.
        ["Recommended"] = Cma.Recommended,
        ["WithSurrogate"] = (m, s) => Cma.Recommended(m, s).WithSurrogate(),
        ["WithSurrogate, in batches"] = (m, s) => Cma.LimitedMemory(m, s).WithSurrogate(batch: 3),
        ["WithSurrogate, restarted"] = (m, s) => Cma.Full(m, s).EndingWhen(Stop.Generations(5)).WithSurrogate().Ipop(doublings: 4),
        ["WithSurrogate, every problem"] = (m, s) =>
            Cma.Full(m, s).WithSurrogate().SubjectTo(x => -x[0]).WithIntegers(0).Noisy().Within(-4, 4).EvaluatingStart(),
    };

    /// <summary>The names, for <c>[MemberData]</c>.</summary>
    public static TheoryData<string> Names => [.. Strategies.Keys];

    public static Strategy Make(string name, int n) => Strategies[name](Vec.Generate(n, i => 3 - i % 3), 1);

    /// <summary>Each makes a strategy from a start point in [−4, 4]ⁿ and a σ, for any n from 1.</summary>
    private sealed class Cases : Dictionary<string, Func<Vec, double, Strategy>>;
}
