using System.Collections;
using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>A told generation as its steps yᵢ = (xᵢ − m)/σ, in the order of the samples and without the user's scales, with the weights of their ranks.</summary>
/// <remarks>The sums that the standard equations need are made in one pass. A single step is made again each time it is read.</remarks>
public sealed class WeightedSteps : IReadOnlyList<Vec>
{
    // Longer steps would overflow in C. A told point that far out has no bearing on the distribution anyway.
    private const double LongestToldStep = 1e50;

    private readonly CmaState state;
    private readonly CmaStrategy strategy;
    private readonly Draw draw;
    private readonly Selection sums;

    internal WeightedSteps(CmaState state, CmaStrategy strategy, Population population)
    {
        var (asked, replaced) = ((Draw)state.Ask().Source, population.Points.Replacements);
        (this.state, this.strategy) = (state, strategy);
        var late = LateSteps.Of(replaced, state.Ask());
        IsSkewed = late is { MovesPoints: true };
        draw = replaced.Count == 0 ? asked : Redrawn(asked, IsSkewed ? late!.Moved() : replaced, state.Distribution, strategy.Setup.Threads);
        var pairwise = strategy is { Mirrored: true, Model.SelectsPairwise: true, StepSizeRule.ReadsPath: true };
        var ranking = pairwise ? WinnersFirst(population.Ranking, draw.Variates) : population.Ranking;

        var (weights, byRank, withheld) = (new double[ranking.Length], state.Parameters.Weights, 0.0);
        for (var rank = 0; rank < ranking.Length; rank++)
        {
            weights[ranking[rank]] = byRank[rank];
        }

        foreach (var (index, _, injected) in replaced.AsSpan())
        {
            if (injected && weights[index] < 0)
            {
                (withheld, weights[index]) = (withheld + weights[index], 0);
            }
        }

        (Weights, WeightSum) = (Vec.Own(weights), state.Parameters.WeightSum - withheld);
        sums = draw.Select(Weights, strategy.Equations, strategy.KeepsSigmaPath);
        if (late is { MovesPoints: false })
        {
            sums = sums with { Step = sums.Step - late.InStep(Weights, state.Distribution), Whitened = default };
        }
    }

    private WeightedSteps(WeightedSteps original, Selection sums) =>
        (state, strategy, draw, Weights, WeightSum, this.sums) = (original.state, original.strategy, original.draw, original.Weights, original.WeightSum, sums);

    /// <summary>The distribution that the steps were drawn from.</summary>
    public Distribution Distribution => state.Distribution;

    /// <summary>wᵢ for each step. An injected point has no negative one.</summary>
    public Vec Weights { get; }

    /// <summary>Σ wᵢ over all steps.</summary>
    public double WeightSum { get; }

    /// <summary>Σ wᵢ yᵢ over the positive weights.</summary>
    public Vec SumOfParents => sums.Step;

    /// <summary>λ.</summary>
    public int Count => Weights.Count;

    internal bool IsSkewed { get; }

    /// <summary>One step. That to an injected point is shortened to a plausible length.</summary>
    public Vec this[int index] => draw.Select(Vec.Generate(Count, Only(state.Ask().Checked(index))), Equations.Standard, wantsWhitened: false).Step;

    /// <summary>C^(−1/2) y for any step y. A strategy without eigenvectors takes the inverse of its own factor of C.</summary>
    /// <exception cref="ArgumentException">The length is not the dimension.</exception>
    public Vec Whiten(Vec step) =>
        sums.Whitened.Count > 0 && step == sums.Step ? sums.Whitened : Distribution.Shape.Sphered(Require.Length(step, draw.Dimension));

    /// <summary>The distribution with C ← decay C + c1 p_c p_cᵀ + cMu Σ w°ᵢ yᵢ yᵢᵀ, as far as the strategy's representation holds that.</summary>
    /// <exception cref="ArgumentException">
    /// A coefficient is negative or not finite, or the strategy learns from the path alone and they are not 1 − c₁, c₁ and 0.
    /// </exception>
    public Distribution Adapt(double decay, double c1, Paths paths, double cMu)
    {
        var p = state.Parameters;
        if (!strategy.Equations.IsStandard)
        {
            RequireApplicable(decay, c1, cMu);
        }

        var adaptation = new Adaptation(decay, c1, Require.Length(Require.NotNull(paths).Covariance, p.Dimension), cMu, sums)
        {
            Stalled = paths.Stalled,
            WeightSum = WeightSum,
            MuEff = p.MuEff,
            DecompositionLag = p.DecompositionLag,
            Generation = state.Generation,
            Threads = strategy.Setup.Threads,
        };
        return c1 + cMu == 0 && decay == 1 ? Distribution : Distribution with { Shape = Distribution.Shape.Adapt(adaptation) };
    }

    /// <inheritdoc/>
    public IEnumerator<Vec> GetEnumerator() => Enumerable.Range(0, Count).Select(k => this[k]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The same steps with the ȳ that eq. 41 gave, for a shape that keeps a path of its own.</summary>
    internal WeightedSteps Along(Vec meanStep) => meanStep == sums.Step ? this : new(this, sums with { Step = meanStep, Whitened = default });

    private static Func<int, double> Only(int index) => k => k == index ? 1 : 0;

    private void RequireApplicable(double decay, double c1, double cMu)
    {
        Require.Positive(decay);
        Require.That(c1, c1 >= 0 && double.IsFinite(c1), "finite and at least 0");
        Require.That(cMu, cMu >= 0 && double.IsFinite(cMu), "finite and at least 0");
        if (!strategy.Model.HasRankMu && (cMu != 0 || c1 != state.Parameters.C1 || decay != 1 - c1))
        {
            throw new ArgumentException($"{strategy.Name} learns from the path alone, with the coefficients 1 − C1, C1 and 0. Set C1 in its parameters.");
        }
    }

    /// <summary>The draw that would have given the told points.</summary>
    private static Draw Redrawn(Draw asked, ValueList<Replacement> replaced, Distribution distribution, int threads) =>
        distribution.Shape.Draw(distribution, asked.Variates.Giving(replaced.Select(r => (r.Index, VariateOf(r, distribution)))), threads);

    /// <summary>B.5: an injected step is shortened to the Mahalanobis length √n + 2n/(n + 2).</summary>
    private static Vec VariateOf(Replacement replacement, Distribution d)
    {
        double n = d.Mean.Count;
        var longest = replacement.Injected ? Math.Sqrt(n) + 2 * n / (n + 2) : LongestToldStep;

        // Size and direction are kept apart, as the step from a collapsed distribution to a far point overflows.
        var offset = VecAlgebra.Blend(0.5, replacement.Point, -0.5, d.Mean);
        var size = Vectors.MaxAbs(offset);
        if (size == 0)
        {
            return offset;
        }

        var direction = d.Shape.Whiten(d.Scaling.Remove(offset / size));
        return direction.Scaled(Math.Min(size / d.Sigma * 2, longest / direction.Norm()));
    }

    /// <summary>Pairwise selection (Auger, Brockhoff and Hansen 2011): the worse of each mirrored pair ranks behind all the others.</summary>
    private static int[] WinnersFirst(int[] ranking, Variates variates)
    {
        var (seen, order, winners, losers) = (new bool[ranking.Length + 1], new int[ranking.Length], 0, new List<int>(ranking.Length / 2));
        foreach (var k in ranking)
        {
            if (seen[k ^ 1] && variates.IsMirror(k | 1))
            {
                losers.Add(k);
            }
            else
            {
                (seen[k], order[winners++]) = (true, k);
            }
        }

        losers.CopyTo(order, winners);
        return order;
    }
}
