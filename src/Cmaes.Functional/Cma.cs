namespace Cmaes.Functional;

/// <summary>The entry point: the one-call search, and the strategies to compose your own from.</summary>
/// <remarks>
/// Every strategy takes a start point and an initial step size σ, which should be about a quarter of the range in which the optimum is expected.
/// It throws an <see cref="ArgumentException"/> if the mean is empty or not finite, σ is not positive, or its matrices cannot fit in memory.
/// </remarks>
public static partial class Cma
{
    // Without a limit from the caller nothing else bounds the cost, which doubles with each restart.
    private const int DoublingsWithoutLimit = 3;

    /// <summary>Searches for the lowest value with IPOP restarts around <see cref="Recommended"/>.</summary>
    /// <param name="objective">The function to minimise.</param>
    /// <param name="start">The first guess.</param>
    /// <param name="sigma">The initial step size.</param>
    /// <param name="stop">When to stop. With a target, a budget or a time limit there are up to nine restarts, and otherwise three.</param>
    /// <param name="seed">The same seed gives the same run.</param>
    /// <param name="progress">Is given every state.</param>
    /// <param name="timeLimit">Ends the search with the best so far when this much time has passed.</param>
    /// <param name="cancellationToken">Ends the search with the best so far.</param>
    /// <exception cref="ArgumentException">The start or sigma is not valid, or the budget is below one generation.</exception>
    public static Result Minimize(
        Objective objective, Vec start, double sigma, Stop? stop = null, long seed = 0,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        Restarted(start, sigma, stop, timeLimit).Minimize(objective, stop, seed, progress, timeLimit, cancellationToken);

    /// <summary>The one-call search with an <see cref="Evaluator"/>, such as a parallel one, for the lowest value.</summary>
    /// <exception cref="ArgumentException">The start or sigma is not valid, or the budget is below one generation.</exception>
    public static Result Minimize(
        Evaluator evaluator, Vec start, double sigma, Stop? stop = null, long seed = 0,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        Restarted(start, sigma, stop, timeLimit).Minimize(evaluator, stop, seed, progress, timeLimit, cancellationToken);

    /// <summary>Like <c>Minimize</c>, for the highest value.</summary>
    /// <exception cref="ArgumentException">The start or sigma is not valid, or the budget is below one generation.</exception>
    public static Result Maximize(
        Objective objective, Vec start, double sigma, Stop? stop = null, long seed = 0,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        Restarted(start, sigma, stop, timeLimit).Maximize(objective, stop, seed, progress, timeLimit, cancellationToken);

    /// <summary>The one-call search with an <see cref="Evaluator"/>, such as a parallel one, for the highest value.</summary>
    /// <exception cref="ArgumentException">The start or sigma is not valid, or the budget is below one generation.</exception>
    public static Result Maximize(
        Evaluator evaluator, Vec start, double sigma, Stop? stop = null, long seed = 0,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        Restarted(start, sigma, stop, timeLimit).Maximize(evaluator, stop, seed, progress, timeLimit, cancellationToken);

    /// <summary>
    /// The strategy that measured best for the dimension. Up to n = 500 it is <see cref="DiagonalDecoding"/> with mirrored orthogonal samples,
    /// up to 1.6 times the usual population and faster learning; above, it is <see cref="LimitedMemory"/>.
    /// </summary>
    /// <remarks>
    /// Under restarts it ends a run that is converging on a worse optimum than the best so far, and without a start region it starts each later run
    /// from a sample of the initial distribution. To set parameters yourself, use one of the named strategies.
    /// </remarks>
    public static Strategy Recommended(Vec mean, double sigma) => Recommendation.For(new(mean, sigma));

    /// <summary><see cref="Recommended"/> within a box, from its centre, with each variable's standard deviation a quarter of its range.</summary>
    /// <remarks>Its σ is 0.25 and its scales are the ranges. For other deviations, call <c>WithStandardDeviations</c>.</remarks>
    /// <exception cref="ArgumentException">The lengths differ, a bound is not finite, or a lower bound is above its upper one.</exception>
    public static Strategy Within(Vec lower, Vec upper, BoundHandling handling = BoundHandling.Transformation) =>
        Bounding.FromBox(Recommended, lower, upper, handling);

    /// <summary>The active CMA-ES of Hansen's tutorial. It learns a full covariance matrix, in O(n²) time an evaluation.</summary>
    public static CmaStrategy Full(Vec mean, double sigma) => new(new DenseModel(Factoring.Eigen), new(mean, sigma));

    /// <summary>The update of <see cref="Full"/>, sampled through a triangular factor. It needs as many evaluations and much less time.</summary>
    public static CmaStrategy Cholesky(Vec mean, double sigma) => new(new DenseModel(Factoring.Cholesky), new(mean, sigma));

    /// <summary>
    /// A full covariance matrix D C D whose diagonal factor D learns faster (Akimoto and Hansen 2020). It needs about as few evaluations as
    /// <see cref="Separable"/> where the variables are independent, and as <see cref="Full"/> where they are not.
    /// </summary>
    public static CmaStrategy DiagonalDecoding(Vec mean, double sigma) => new(new DecodingModel(), new(mean, sigma));

    /// <summary>A full factor and its inverse, learnt from the evolution path alone by rank-one updates (algorithm 2 of Loshchilov 2014).</summary>
    public static CmaStrategy CholeskyRankOne(Vec mean, double sigma) => new(new RankOneModel(), new(mean, sigma));

    /// <summary>
    /// LM-CMA with the settings of Loshchilov 2017: about 3 ln n stored directions, and mirrored samples that each use only a few of them
    /// and above n = 500 are made of ±1. It learns correlations in O(n log n) time and memory.
    /// </summary>
    public static CmaStrategy LimitedMemory(Vec mean, double sigma) => new(new LimitedMemory2017Model(), new(mean, sigma));

    /// <summary>LM-CMA as first published (algorithms 3-6 of Loshchilov 2014), with normal samples that use every stored direction.</summary>
    public static CmaStrategy LimitedMemory2014(Vec mean, double sigma) => new(new LimitedMemory2014Model(), new(mean, sigma));

    /// <summary>A diagonal covariance matrix, in O(n) time and memory. It learns the variables' scales quickly, and no correlations.</summary>
    public static CmaStrategy Separable(Vec mean, double sigma) => new(new SeparableModel(), new(mean, sigma));

    /// <summary>Step-size control alone, with C = I.</summary>
    public static CmaStrategy Isotropic(Vec mean, double sigma) => new(new IsotropicModel(), new(mean, sigma));

    private static Strategy Restarted(Vec start, double sigma, Stop? stop, TimeLimit? timeLimit) =>
        Recommended(Require.Point(start), sigma) is var strategy && stop is null or { OnlyConverges: true } && timeLimit is null
            ? strategy.Ipop(DoublingsWithoutLimit)
            : strategy.Ipop();
}
