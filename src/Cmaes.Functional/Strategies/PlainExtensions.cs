using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Functional;

/// <summary>The plain CMA-ES from under any stack of combinators. Each method throws an <see cref="ArgumentException"/> if another algorithm is there.</summary>
public static class PlainExtensions
{
    /// <summary>The current run's plain state. Its coordinates are those inside the bounds, without any fixed variable.</summary>
    public static CmaState Plain(this State state) =>
        Require.NotNull(state).Innermost as CmaState ?? throw NotCma(state.Innermost.Strategy, nameof(state));

    /// <summary>The same stack around an edited plain state, as in <c>s => s with { Paths = … }</c>.</summary>
    public static State WithPlain(this State state, Func<CmaState, CmaState> edit)
    {
        ArgumentNullException.ThrowIfNull(edit);
        return Require.NotNull(state).WithInnermost(plain => edit(plain.Plain()));
    }

    /// <inheritdoc cref="CmaStrategy.WithParameters"/>
    public static Strategy WithParameters(this Strategy strategy, Func<Parameters, Parameters> change) =>
        strategy.Changing(plain => plain.WithParameters(change));

    /// <inheritdoc cref="CmaStrategy.WithoutNegativeWeights"/>
    public static Strategy WithoutNegativeWeights(this Strategy strategy) => strategy.Changing(plain => plain.WithoutNegativeWeights());

    /// <inheritdoc cref="CmaStrategy.WithCovariance"/>
    public static Strategy WithCovariance(this Strategy strategy, Matrix<double> covariance) =>
        strategy.Changing(plain => plain.WithCovariance(covariance));

    /// <inheritdoc cref="CmaStrategy.WithStepSizeRule"/>
    public static Strategy WithStepSizeRule(this Strategy strategy, StepSizeRule rule) => strategy.Changing(plain => plain.WithStepSizeRule(rule));

    /// <inheritdoc cref="CmaStrategy.WithMirroredSampling"/>
    public static Strategy WithMirroredSampling(this Strategy strategy, bool mirrored = true) =>
        strategy.Changing(plain => plain.WithMirroredSampling(mirrored));

    /// <inheritdoc cref="CmaStrategy.WithEquations"/>
    public static Strategy WithEquations(this Strategy strategy, Equations equations) => strategy.Changing(plain => plain.WithEquations(equations));

    private static Strategy Changing(this Strategy strategy, Func<CmaStrategy, CmaStrategy> change) =>
        strategy.WithInnermost(plain => change(plain as CmaStrategy ?? throw NotCma(plain, nameof(strategy))));

    private static ArgumentException NotCma(Strategy plain, string name) =>
        new($"{plain.Name} is no built-in CMA-ES, so it has no such paths, parameters or options. Use Innermost or WithInnermost to reach it.", name);
}
