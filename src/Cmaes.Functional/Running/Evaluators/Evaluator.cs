using System.Runtime.CompilerServices;

namespace Cmaes.Functional;

/// <summary>A way to get the values of samples. Every evaluator gives the search the bits of the serial run, whatever order the values arrive in.</summary>
/// <remarks>
/// For one of your own, override <see cref="EvaluateAsync"/>; a streaming search calls it several times at once, with one point each.
/// The policies and the journal work around any evaluator, and may be added in any order:
/// the timeout applies to each attempt, a point counts as failed once its retries are spent, and the journal records the final outcome.
/// </remarks>
public abstract class Evaluator
{
    /// <summary>How many calls with one point each a streaming search may make at once.</summary>
    internal virtual int MostAtOnce => int.MaxValue;

    /// <summary>Whether <see cref="EvaluateAsync"/> may work on the thread that calls it.</summary>
    internal virtual bool MayBlock => true;

    /// <summary>Calls the objective for one point after the other, on the thread that runs the search.</summary>
    [OverloadResolutionPriority(1)]
    public static Evaluator Serial(Objective objective) => new SerialEvaluator(Require.NotNull(objective));

    /// <inheritdoc cref="Serial(Objective)"/>
    public static Evaluator Serial(Simulation objective) => new ThreadedEvaluator(Require.NotNull(objective), 1);

    /// <summary>Calls the objective on several threads, each of which takes the next point as soon as it is free.</summary>
    /// <param name="objective">It must be safe to call from several threads at once.</param>
    /// <param name="degree">The most calls at a time; by default the number of processors. More suit an objective that waits.</param>
    /// <exception cref="ArgumentException">The degree is below 1.</exception>
    [OverloadResolutionPriority(1)]
    public static Evaluator Parallel(Objective objective, int? degree = null) => Parallel(ThreadedEvaluator.Lift(Require.NotNull(objective)), degree);

    /// <inheritdoc cref="Parallel(Objective, int?)"/>
    public static Evaluator Parallel(Simulation objective, int? degree = null) =>
        new ThreadedEvaluator(Require.NotNull(objective), Require.That(degree, degree is null or >= 1, "at least 1"));

    /// <summary>Awaits the objective for several points at a time.</summary>
    /// <param name="objective">Takes a point, which it may keep, and a token that is cancelled when its value is no longer wanted.</param>
    /// <param name="concurrency">The most calls under way at a time.</param>
    /// <exception cref="ArgumentException">The concurrency is below 1.</exception>
    [OverloadResolutionPriority(1)]
    public static Evaluator Async(Func<Vec, CancellationToken, Task<double>> objective, int concurrency)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return Async(async (x, token) => new Outcome(await objective(x, token).ConfigureAwait(false)), concurrency);
    }

    /// <inheritdoc cref="Async(Func{Vec, CancellationToken, Task{double}}, int)"/>
    public static Evaluator Async(Func<Vec, CancellationToken, Task<Outcome>> objective, int concurrency) =>
        new AsyncEvaluator(Require.NotNull(objective), Require.That(concurrency, concurrency >= 1, "at least 1"));

    /// <summary>Hands the objective all points of a round that need a value. If it throws, all of them have failed.</summary>
    /// <param name="objective">Gives one value for each point, in their order. After a resumed journal or a failure there may be fewer points than λ.</param>
    [OverloadResolutionPriority(1)]
    public static Evaluator Batch(Func<IReadOnlyList<Vec>, IEnumerable<double>> objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return Batch(points => objective(points).Select(value => new Outcome(value)));
    }

    /// <inheritdoc cref="Batch(Func{IReadOnlyList{Vec}, IEnumerable{double}})"/>
    public static Evaluator Batch(Func<IReadOnlyList<Vec>, IEnumerable<Outcome>> objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return new BatchEvaluator((points, _) => Task.FromResult<Outcome[]>([.. objective(points)]), mostAtOnce: 1);
    }

    /// <inheritdoc cref="Batch(Func{IReadOnlyList{Vec}, IEnumerable{double}})"/>
    [OverloadResolutionPriority(1)]
    public static Evaluator AsyncBatch(Func<IReadOnlyList<Vec>, CancellationToken, Task<double[]>> objective) => AsyncBatch<double[]>(objective);

    /// <inheritdoc cref="Batch(Func{IReadOnlyList{Vec}, IEnumerable{double}})"/>
    public static Evaluator AsyncBatch(Func<IReadOnlyList<Vec>, CancellationToken, Task<Outcome[]>> objective) =>
        new BatchEvaluator(Require.NotNull(objective));

    /// <inheritdoc cref="Batch(Func{IReadOnlyList{Vec}, IEnumerable{double}})"/>
    /// <typeparam name="TValues">Any sequence of values. For any sequence of outcomes, see <see cref="AsyncBatchExtensions"/>.</typeparam>
    public static Evaluator AsyncBatch<TValues>(Func<IReadOnlyList<Vec>, CancellationToken, Task<TValues>> objective)
        where TValues : IEnumerable<double>
    {
        ArgumentNullException.ThrowIfNull(objective);
        return new BatchEvaluator(async (points, token) => [.. (await objective(points, token).ConfigureAwait(false)).Select(value => new Outcome(value))]);
    }

    /// <summary>
    /// Runs a program for each point, without a shell and in a folder of its own. A run that fails throws <see cref="ProcessFailedException"/>.
    /// On cancellation or after <see cref="WithTimeout"/>, the program is killed with all that it started.
    /// </summary>
    /// <param name="program">The command, and how values go in and come out.</param>
    /// <param name="concurrency">The most runs at a time; by default the number of processors, or a streaming search's workers.</param>
    /// <exception cref="ArgumentException">The concurrency is below 1, a template is above 64 MB, or two have the same name.</exception>
    /// <exception cref="IOException">A template cannot be read.</exception>
    public static Evaluator Process(ProcessObjective program, int? concurrency = null) =>
        new ProcessEvaluator(Require.NotNull(program), Require.That(concurrency, concurrency is null or >= 1, "at least 1"));

    /// <summary>Answers each index of the assignment, in any order, with its <see cref="Assignment.Report"/> or its <see cref="Assignment.Fail"/>.</summary>
    /// <param name="work">The points, and where the answers go.</param>
    /// <param name="cancellationToken">
    /// Once it is cancelled, start nothing more, report what still finishes, and return or throw <see cref="OperationCanceledException"/>.
    /// </param>
    /// <returns>A task that ends after the last answer. Its own exception, such as a lost connection, ends the search as it is.</returns>
    public abstract Task EvaluateAsync(Assignment work, CancellationToken cancellationToken);

    /// <summary>
    /// Evaluates a point again if the objective throws or times out. A point counts once in <see cref="State.Evaluations"/> and the budget
    /// however often it is tried, so a budget of b allows up to b (1 + <paramref name="retries"/>) calls.
    /// </summary>
    /// <param name="retries">The most attempts after the first.</param>
    /// <param name="when">Which exceptions are worth another attempt; all by default.</param>
    /// <exception cref="ArgumentException">The number is negative.</exception>
    public Evaluator WithRetries(int retries, Func<Exception, bool>? when = null) =>
        Decorator.Insert(this, new RetryingEvaluator(this, Require.That(retries, retries >= 0, "at least 0"), when));

    /// <summary>Gives a point the value NaN, which ranks last, if the objective throws or times out. <see cref="Result.Failures"/> has the causes.</summary>
    /// <param name="when">Which exceptions mean a failed point; all by default. The others still end the search.</param>
    public Evaluator WithFailuresAsNaN(Func<Exception, bool>? when = null) => Decorator.Insert(this, new TolerantEvaluator(this, when));

    /// <summary>
    /// Fails an evaluation that takes too long with a <see cref="TimeoutException"/>. Its token is cancelled; a call that takes no notice is left
    /// running beside the later ones, and its value is ignored. A batch, or an evaluator of your own, may go this long without an answer.
    /// </summary>
    /// <exception cref="ArgumentException">The limit is zero.</exception>
    public Evaluator WithTimeout(TimeLimit limit) => Limited(Require.That(limit, limit.Duration > TimeSpan.Zero, "longer than zero"));

    internal virtual Evaluator Limited(TimeLimit limit) => new WatchedEvaluator(this, limit);

    /// <summary>One whole round, on this thread as far as the evaluator allows.</summary>
    internal virtual Population Evaluate(Samples samples, CancellationToken token) => Round.Evaluate(this, samples, token);
}
