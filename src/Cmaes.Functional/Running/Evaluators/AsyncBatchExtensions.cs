namespace Cmaes.Functional;

/// <summary>The form of <c>Evaluator.AsyncBatch</c> for any sequence of outcomes. One class cannot hold two methods that differ only in a constraint.</summary>
public static class AsyncBatchExtensions
{
    extension(Evaluator)
    {
        /// <summary>Hands the objective all points of a round that need a value. If it throws, all of them have failed.</summary>
        /// <typeparam name="TOutcomes">Any sequence of outcomes.</typeparam>
        /// <param name="objective">Gives one outcome for each point, in their order.</param>
        public static Evaluator AsyncBatch<TOutcomes>(Func<IReadOnlyList<Vec>, CancellationToken, Task<TOutcomes>> objective)
            where TOutcomes : IEnumerable<Outcome>
        {
            ArgumentNullException.ThrowIfNull(objective);
            return new BatchEvaluator(async (points, token) => [.. await objective(points, token).ConfigureAwait(false)]);
        }
    }
}
