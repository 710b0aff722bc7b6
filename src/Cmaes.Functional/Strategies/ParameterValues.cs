using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>The parameters that the user has set. Null means that a value follows from the others.</summary>
internal readonly record struct ParameterChoices(
    Vec? Weights, bool Passive, double? C1, double? CMu, double? Cc, double? CSigma, double? DSigma, double? CMean, int? DecompositionLag, int? StoredVectors);

/// <summary>Every parameter, derived in the order of the tutorial's table 1.</summary>
internal sealed record ParameterValues(
    Vec Weights, double MuEff, double C1, double CMu, double Cc, double CSigma, double DSigma, double CMean, int DecompositionLag, int StoredVectors, double Chi)
{
    public double WeightSum { get; } = Vectors.Sum(Weights);

    public static ParameterValues Derive(Model model, int dimension, int lambda, ParameterChoices chosen)
    {
        double n = dimension;
        var raw = chosen.Weights is { } given
            ? Vec.Generate(lambda, i => given[(int)((long)i * given.Count / lambda)] / given[0])
            : Vec.Generate(lambda, i => model.RawWeight(i + 1, lambda));
        var (positive, negative) = (raw.Map(w => Math.Max(w, 0)), raw.Map(w => Math.Max(-w, 0)));
        var (positiveSum, negativeSum) = (Vectors.Sum(positive), Vectors.Sum(negative));

        var muEff = Effective(positive);
        var c1 = chosen.C1 ?? Math.Min(1 - (chosen.CMu ?? 0), model.C1(n, muEff));
        var cMu = chosen.CMu ?? Math.Min(1 - c1, model.CMu(n, muEff, lambda));
        var cSigma = chosen.CSigma ?? model.CSigma(n, muEff);
        var stored = chosen.StoredVectors ?? model.StoredVectors(dimension);

        // Eq. 50-55. The last bound keeps C positive definite, so it holds for the user's weights too.
        var alpha = chosen.Passive || cMu == 0 || negativeSum == 0 ? 0 : model.NegativeWeightSum(
            chosen.Weights is null ? Math.Min(1 + c1 / cMu, 1 + 2 * Effective(negative) / (muEff + 2)) : negativeSum / positiveSum,
            Math.Max(0, 1 - c1 - cMu) / (n * cMu));

        return new(
            Weights: raw.Map(w => w >= 0 ? w / positiveSum : alpha == 0 ? 0 : alpha * w / negativeSum),
            MuEff: muEff,
            C1: c1,
            CMu: cMu,
            Cc: chosen.Cc ?? model.Cc(n, muEff, stored),
            CSigma: cSigma,
            DSigma: chosen.DSigma ?? model.DSigma(n, muEff, cSigma),
            CMean: chosen.CMean ?? 1,
            DecompositionLag: chosen.DecompositionLag ?? model.DecompositionLag(n, c1 + cMu),
            StoredVectors: stored,
            Chi: Math.Sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n)));
    }

    private static double Effective(Vec weights) => Vectors.Sum(weights) * Vectors.Sum(weights) / Vectors.SquaredNorm(weights);
}
