using Cmaes.Properties.Support;

namespace Cmaes.Properties.Robustness;

/// <summary>Objectives that fail, are flat, or have no minimum, under every strategy.</summary>
public class FailingObjectiveProperties
{
    private static Objective Sphere { get; } = Troubles.SphereAt(1);

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 12)]
    public void Failures_scattered_at_random_are_never_best_and_the_run_converges(Trouble trouble, bool infinite) =>
        Assert.All(trouble.Strategies(), strategy =>
        {
            var (random, calls) = (RandomKey.FromSeed(trouble.Seed), 0);
            double Flaky(ReadOnlySpan<double> x) => random.Uniform(calls++) < 0.3 * trouble.Share ? Failure(infinite) : Sphere(x);

            strategy.Minimize(Flaky, Troubles.ForEver, trouble.Seed).Must(result => result.Best.Value < 1e-12 && result.Reason.Kind != StopKind.Evaluations);
        });

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 12)]
    public void A_region_of_failures_is_left_even_from_inside_and_the_run_converges(Trouble trouble, bool infinite) =>
        Assert.All(trouble.Strategies(), strategy => strategy
            .Minimize(x => x[0] > 1.01 + 3 * trouble.Share ? Failure(infinite) : Sphere(x), Troubles.ForEver, trouble.Seed)
            .Must(result => result.Best.Value < 1e-12 && result.Reason.Kind != StopKind.Evaluations));

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 12)]
    public void Failures_rank_last(Trouble trouble, bool infinite) =>
        Assert.All(trouble.Strategies(), strategy =>
        {
            var state = strategy.Start(trouble.Seed);
            State Told(double worst) => state.Tell(state.Ask().With(state.Ask().Select((x, k) => k == 0 ? worst : Sphere(x))));

            Assert.Equal(Told(1e9).Distribution, Told(Failure(infinite)).Distribution);
        });

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 8)]
    public void Without_any_finite_value_the_reason_says_so_and_the_state_stays_finite(Trouble trouble, bool infinite) =>
        Assert.All(trouble.Strategies().SelectMany(Wrapped), strategy => strategy
            .Minimize(_ => Failure(infinite), seed: trouble.Seed)
            .Must(result => result is { Reason.Kind: StopKind.NoFiniteValue, HasBest: false, Evaluations: < 50_000 } && result.State.IsFinite()));

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 12)]
    public void Sigma_grows_until_the_search_leaves_a_plateau(Trouble trouble)
    {
        double Terraced(ReadOnlySpan<double> x) => Sphere((Vec.Of(x) - trouble.Start).Norm() < 0.5 ? trouble.Start : x);

        Assert.All(trouble.Strategies(sigma: Math.Pow(10, -2 - 4 * trouble.Share)), strategy => strategy
            .Minimize(Terraced, Stop.Target(1e-10) | Troubles.ForEver, trouble.Seed)
            .Must(result => result.Reason.Kind == StopKind.Target));
    }

    // Ties give most of the weight to samples on the plateau, so the mean alone would not follow one lucky sample.
    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 12)]
    public void A_trench_that_one_sample_finds_in_a_plateau_is_not_lost_again(Trouble trouble)
    {
        double Trench(ReadOnlySpan<double> x) => Math.Min((x[0] - 1) * (x[0] - 1), 0.25);

        var found = trouble.Strategies(sigma: 1e-3)
            .Select(strategy => strategy.Minimize(Trench, Stop.Target(1e-4) | Troubles.ForEver, trouble.Seed))
            .Where(result => result.Best.Value < 0.25);

        Assert.All(found, result => result.Must(result => result.Reason.Kind == StopKind.Target));
        Assert.NotEmpty(found);
    }

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 8)]
    public void A_constant_objective_ends_with_flat_fitness(Trouble trouble, int level) =>
        Assert.All(trouble.Strategies().SelectMany(Wrapped), strategy => strategy
            .Minimize(_ => level, seed: trouble.Seed)
            .Must(result => result.Reason.Kind == StopKind.FlatFitness && result.Reason.Message.Contains("flat fitness") && result.State.IsFinite()));

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 8)]
    public void An_objective_without_a_lower_bound_is_named_before_anything_overflows(Trouble trouble)
    {
        Objective[] bottomless = [x => x[0], x => 1e6 - 1e-3 * x[^1], x => -Sphere(x), x => -x[0] * x[0] * x[0], x => -Math.Exp(x[0])];
        Assert.All(trouble.Strategies().Append(Cma.Recommended(trouble.Start, 1).Bipop()), strategy => Assert.All(bottomless, f => strategy
            .Minimize(f, Troubles.ForEver, trouble.Seed)
            .Must(result => result.Reason.Kind == StopKind.Unbounded && result.State.IsFinite())));
    }

    private static double Failure(bool infinite) => infinite ? double.PositiveInfinity : double.NaN;

    private static Strategy[] Wrapped(Strategy strategy) =>
        [strategy, strategy.Ipop(), strategy.Within(-5, 5), strategy.WithIntegers(0), strategy.Noisy(), strategy.SubjectTo(_ => -1)];
}
