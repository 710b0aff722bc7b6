namespace Cmaes.Functional;

/// <summary>Moves a point that was never evaluated, such as a noisy search's mean, inside constraints that are all functions.</summary>
internal static class Feasibility
{
    private const int MostGenerations = 300;

    /// <summary>The share of the initial σ that the way in starts with. It grows only as far as it must, so the point moves little.</summary>
    private const double FirstStep = 1e-4;

    /// <summary>A search on the constraint functions alone, by the layers that keep to the bounds and the integers; null if it fails.</summary>
    public static Vec? WayIn(ConstrainedStrategy constrained, Vec point)
    {
        double Violation(ReadOnlySpan<double> x)
        {
            try
            {
                return constrained.ViolationAt(x);
            }
            catch (Exception)
            {
                // The search never came here, and must still give its result.
                return double.PositiveInfinity;
            }
        }

        if (Violation(point) == 0)
        {
            return point;
        }

        // An opaque combinator may hide those layers, and change the coordinates on the way to them.
        var confined = constrained.Layers().First(layer => layer is not Combinator { Place: >= Place.Integers });
        if (point.Count != confined.Dimension || confined.Layers().Any(layer => layer is Combinator { Place: Place.Noise }))
        {
            return null;
        }

        var setup = confined.Setup with { Mean = point, Sigma = Distribution.Bounded(FirstStep * confined.Setup.Sigma), Criteria = Stop.Default };
        var state = Holding(constrained.Domain.Integers, confined.WithSetup(setup)).Start();
        while (state.Tally.Best?.Value != 0 && state.Generation < MostGenerations && state.Ended.IsNone)
        {
            state = state.Tell(state.Ask().Evaluate(Violation));
        }

        return state.Tally.Best is { Value: 0 } inside ? inside.Point : default(Vec?);
    }

    // A whole step is no small correction, and nothing here would notice what it costs.
    private static Strategy Holding(IReadOnlyList<int> integers, Strategy strategy)
    {
        var (held, mean) = (integers.ToHashSet(), strategy.Setup.Mean);
        Vec Limit(double free) => Vec.Generate(mean.Count, i => held.Contains(i) ? mean[i] : free);
        return held.Count == 0 ? strategy : strategy.Within(Limit(double.NegativeInfinity), Limit(double.PositiveInfinity));
    }
}
