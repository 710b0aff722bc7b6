namespace Cmaes.Functional;

/// <summary>Evaluators for those who call <see cref="State.Ask"/> and <see cref="State.Tell"/> themselves.</summary>
public static class EvaluationExtensions
{
    /// <summary>The samples with their values from an evaluator.</summary>
    /// <exception cref="EvaluationException">The objective threw.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled before the last value came.</exception>
    public static Population Evaluate(this Samples samples, Evaluator evaluator, CancellationToken cancellationToken = default) =>
        Require.NotNull(evaluator).Evaluate(Require.NotNull(samples), cancellationToken);

    /// <inheritdoc cref="Evaluate"/>
    public static Task<Population> EvaluateAsync(this Samples samples, Evaluator evaluator, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(samples);
        ArgumentNullException.ThrowIfNull(evaluator);

        // A serial or parallel evaluator works on the thread that calls it, which must not be the caller's.
        return Task.Run(() => Round.EvaluateAsync(evaluator, samples, cancellationToken), CancellationToken.None);
    }
}
