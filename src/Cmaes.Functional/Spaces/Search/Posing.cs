namespace Cmaes.Functional;

/// <summary>States a space's problem in the terms of plain vectors.</summary>
internal static class Posing
{
    /// <summary>The first standard deviation, as a share of each range.</summary>
    private const double Sigma = 0.25;

    /// <summary>The share of a period by which the start region passes each end, so that an optimum at the seam lies well inside it.</summary>
    private const double Overlap = 0.15;

    /// <summary>With more values than this, an integer's steps are small enough for the other variables to follow within a run.</summary>
    private const int MostCoarseValues = 64;

    public static SpaceStrategy Search(this Layout layout, long budget, SpaceOptions options)
    {
        Require.That(budget, budget >= 1, "at least 1");

        // Known points cost nothing, so the budget is the space's to count. A stream tells its workers by itself.
        Strategy Auto(Vec mean, double sigma) => Cma.Auto(mean, sigma, long.MaxValue, options.Streaming ? 1 : options.Workers);
        var posed = layout.Pose(options.Strategy ?? Auto);
        return new(options.Noisy ? posed.Noisy(NoiseHandling.Adaptive) : posed, layout, budget)
        {
            CutsRounds = !options.Streaming,
            Retries = options.RetryFailures,
        };
    }

    /// <summary>The strategy over the coordinates, with the space's bounds, integers, constraints and categories.</summary>
    public static Strategy Pose(this Layout layout, Func<Vec, double, Strategy> make)
    {
        var axes = layout.Axes;
        int[] Where(Func<Axis, bool> test) => [.. Enumerable.Range(0, axes.Count).Where(i => !axes[i].IsFixed && test(axes[i]))];
        var least = Vec.Generate(axes.Count, i => axes[i].IsFixed ? layout.Start[i] : axes[i].Least);
        var most = Vec.Generate(axes.Count, i => axes[i].IsFixed ? layout.Start[i] : axes[i].Most);
        var periodic = Where(axis => axis.Variable.Kind == VariableKind.Periodic);
        Vec Beyond(Vec side, double periods)
        {
            var moved = side.ToArray();
            Array.ForEach(periodic, i => moved[i] += periods * axes[i].Width);
            return Vec.Own(moved);
        }

        var strategy = Plain(make(layout.Start, Sigma), layout.Dimension)
            .WithScales(Vec.Generate(axes.Count, i => Scale(axes[i])))
            .WithStartRegion(Beyond(least, -Overlap), Beyond(most, Overlap))
            .Within(Beyond(least, double.NegativeInfinity), Beyond(most, double.PositiveInfinity));
        if (periodic.Length > 0)
        {
            strategy = strategy.Wrap(inner => new PeriodicStrategy(inner, [.. periodic.Select(i => (i, axes[i].Width))]));
        }

        if (Where(axis => axis is { IsWhole: true, Variable.Kind: not VariableKind.Choice }) is { Length: > 0 } whole)
        {
            strategy = strategy.WithIntegers(whole);
        }

        if (Where(axis => axis.Variable.Kind == VariableKind.LogInteger) is { Length: > 0 } logarithmic)
        {
            strategy = strategy.Wrap(inner => new IntegerStrategy(inner, new(new(logarithmic), IsLogarithmic: true)));
        }

        strategy = layout.Constrain(strategy, constraint => constraint.AtCoordinates);
        var choices = Where(axis => axis.Variable.Kind == VariableKind.Choice);

        // A step's short run is of use only with Auto's local methods.
        var takesSteps = layout is { IsFinite: false, IsWide: false } && strategy.Layers().Any(layer => layer is Portfolio);
        var coarse = Where(axis => takesSteps && axis is { IsWhole: true, Variable.Kind: not VariableKind.Choice } && axis.Width <= MostCoarseValues);
        return choices.Length + coarse.Length == 0 ? strategy : strategy.Wrap(inner =>
            new CategoryStrategy(inner, [.. choices.Select(i => (i, axes[i].Variable.Options.Count))]) { Unused = layout.AbsentUnder, Coarse = new(coarse) });
    }

    /// <summary>The strategy with the space's constraints, first those that are told and then the functions.</summary>
    public static Strategy Constrain(this Layout layout, Strategy strategy, Func<SpaceConstraint, Objective> functionOf)
    {
        var constrained = layout.Told is { } told ? strategy.SubjectToOutcomes(told.Inequalities, told.Equalities, told.Tolerance) : strategy;
        foreach (var constraint in layout.Constraints)
        {
            var function = functionOf(constraint);
            constrained = constraint.Tolerance > 0 ? constrained.SubjectToEquality(function, constraint.Tolerance) : constrained.SubjectTo(function);
        }

        return constrained;
    }

    // One of many shares starts small, and a quarter of all that is left would swamp the later ones.
    private static double Scale(Axis axis) =>
        axis.IsFixed ? 1 : Math.Clamp(axis.Width * Math.Min(1, 2 * axis.Variable.Centre), Setup.LeastScale, Setup.MostScale);

    private static Strategy Plain(Strategy strategy, int dimension) =>
        strategy is null || strategy.Dimension != dimension || strategy.Maximizes
        || strategy.Layers().Any(layer => layer is Combinator { Place: Place.Bounds or Place.Integers or Place.Constraints })
            ? throw new ArgumentException(
                "A space's strategy must be made from the mean and σ that it is given, without bounds, integers, constraints or Maximizing. " +
                "Write those on the space, and call Maximize.",
                nameof(strategy))
            : strategy;
}
