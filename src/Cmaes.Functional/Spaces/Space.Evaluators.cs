using System.Runtime.CompilerServices;

namespace Cmaes.Functional;

public sealed partial class Space<T>
{
    /// <summary>An ordinary evaluator of this space's points, which takes retries, a timeout and the other policies.</summary>
    /// <param name="objective">With more than one worker, it must be safe to call from several threads at once.</param>
    /// <param name="workers">The most calls at a time.</param>
    /// <exception cref="ArgumentException">There is less than one worker.</exception>
    [OverloadResolutionPriority(1)]
    public Evaluator ToEvaluator(Func<T, double> objective, int workers = 1)
    {
        ArgumentNullException.ThrowIfNull(objective);
        double Value(ReadOnlySpan<double> x) => objective(Decode(x));
        return CheckedWorkers(workers) == 1 ? Evaluator.Serial(Value) : Evaluator.Parallel(Value, workers);
    }

    /// <inheritdoc cref="ToEvaluator(Func{T, double}, int)"/>
    public Evaluator ToEvaluator(Func<T, Outcome> objective, int workers = 1)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return Evaluator.Parallel(x => objective(Decode(x)), CheckedWorkers(workers));
    }

    /// <inheritdoc cref="ToEvaluator(Func{T, double}, int)"/>
    [OverloadResolutionPriority(1)]
    public Evaluator ToEvaluator(Func<T, TrialInfo, double> objective, int workers = 1)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return ToEvaluator((input, trial) => new Outcome(objective(input, trial)), workers);
    }

    /// <inheritdoc cref="ToEvaluator(Func{T, double}, int)"/>
    public Evaluator ToEvaluator(Func<T, TrialInfo, Outcome> objective, int workers = 1)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return TrialInfo.Appending(Evaluator.Parallel(x => objective(Decode(x), TrialInfo.From(x)), CheckedWorkers(workers)));
    }

    /// <summary>An evaluator that awaits the objective for several values at a time.</summary>
    /// <param name="objective">Its token is cancelled when the value is no longer wanted.</param>
    /// <param name="workers">The most calls under way at a time.</param>
    /// <exception cref="ArgumentException">There is less than one worker.</exception>
    [OverloadResolutionPriority(1)]
    public Evaluator ToAsyncEvaluator(Func<T, TrialInfo, CancellationToken, Task<double>> objective, int workers)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return TrialInfo.Appending(Evaluator.Async((x, token) => objective(Decode(x), TrialInfo.From(x), token), CheckedWorkers(workers)));
    }

    /// <inheritdoc cref="ToAsyncEvaluator(Func{T, TrialInfo, CancellationToken, Task{double}}, int)"/>
    public Evaluator ToAsyncEvaluator(Func<T, TrialInfo, CancellationToken, Task<Outcome>> objective, int workers)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return TrialInfo.Appending(Evaluator.Async((x, token) => objective(Decode(x), TrialInfo.From(x), token), CheckedWorkers(workers)));
    }

    /// <summary>An evaluator that hands the objective a whole round. It gives one value for each, in their order.</summary>
    [OverloadResolutionPriority(1)]
    public Evaluator ToBatchEvaluator(Func<IReadOnlyList<T>, IEnumerable<double>> objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return Evaluator.Batch(points => objective([.. points.Select(Decode)]));
    }

    /// <inheritdoc cref="ToBatchEvaluator(Func{IReadOnlyList{T}, IEnumerable{double}})"/>
    public Evaluator ToBatchEvaluator(Func<IReadOnlyList<T>, IEnumerable<Outcome>> objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return Evaluator.Batch(points => objective([.. points.Select(Decode)]));
    }

    private static int CheckedWorkers(int workers) => Require.That(workers, workers >= 1, "at least 1");
}
