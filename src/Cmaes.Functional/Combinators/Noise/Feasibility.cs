namespace Cmaes.Functional;

/// <summary>Keeps a noisy search's recommendation within the constraints. It is a mean, which was never evaluated and may well lie outside.</summary>
internal static class Feasibility
{
    private const int MostGenerations = 300;

    /// <summary>The share of the initial σ that the way in starts with. It grows only as far as it must, so the point moves little.</summary>
    private const double FirstStep = 1e-4;

    /// <summary>The mean if it is feasible, or else a feasible point near it, or else the best feasible point. Without any, the mean.</summary>
    public static Vec Nearby(Strategy strategy, Vec mean, Candidate? best)
    {
        if (strategy.Stack().OfType<ConstrainedStrategy>().FirstOrDefault() is not { } constrained)
        {
            return mean;
        }

        // A told constraint is known only at evaluated points.
        var found = constrained.Constraints.All(constraint => constraint.Function is not null) ? WayIn(strategy, constrained, mean) : null;
        return found ?? (best is { IsFeasible: true } ? best.Point : mean);
    }

    // A search on the constraint functions alone, by the layers that keep to the bounds and the integers.
    private static Vec? WayIn(Strategy strategy, ConstrainedStrategy constrained, Vec mean)
    {
        double Violation(ReadOnlySpan<double> point)
        {
            try
            {
                return constrained.ViolationAt(point);
            }
            catch (Exception)
            {
                // The search never came here, and its result must stay readable.
                return double.PositiveInfinity;
            }
        }

        if (Violation(mean) == 0)
        {
            return mean;
        }

        // A user's combinator may hide those layers, and change the coordinates on the way to them.
        var confined = strategy.UpTo(Tier.Integers);
        if (confined.Stack().Any(part => part is ConstrainedStrategy or NoisyStrategy))
        {
            return null;
        }

        var setup = confined.Setup with { Mean = mean, Sigma = Distribution.Bounded(FirstStep * confined.Setup.Sigma), Criteria = Stop.Default };
        var nearest = HoldingIntegers(confined.WithSetup(setup)).Minimize(Violation, Stop.Target(0) | Stop.Generations(MostGenerations)).Best;
        return nearest.Value == 0 ? nearest.Point : default(Vec?);
    }

    // A whole step is no small correction, and nothing here would notice what it costs.
    private static Strategy HoldingIntegers(Strategy strategy)
    {
        if (strategy is not IntegerStrategy { Lattice.Indices: var whole, Setup.Mean: var mean } integers)
        {
            return strategy;
        }

        var held = whole.ToHashSet();
        Vec Limit(double free) => Vec.Generate(mean.Count, i => held.Contains(i) ? mean[i] : free);
        return integers.Inner.Within(Limit(double.NegativeInfinity), Limit(double.PositiveInfinity));
    }
}
