using Cmaes.Properties.Robustness;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators;

public class IntegerProperties
{
    [Theory]
    [InlineData(0, 10)]
    [InlineData(10, 10)]
    [InlineData(0, 20)]
    public void One_run_solves_a_20_dimensional_ellipsoid_with_integers_in_14_of_15_seeds(int first, int count)
    {
        var search = Cma.Cholesky(Vec.Filled(20, 3), 2).WithIntegers([.. Enumerable.Range(first, count)]);

        var results = Enumerable.Range(1, 15).Select(seed => search.Minimize(Problems.Ellipsoid(20), Stop.Target(1e-10) | Stop.Evaluations(50_000), seed));

        Assert.InRange(results.Count(result => result.Best.Value <= 1e-10), 14, 15);
    }

    // The weight of the integers ranges from negligible to overwhelming, and σ starts far too small to change one.
    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 10)]
    public void An_integer_never_freezes_on_a_wrong_value(Trouble trouble)
    {
        var (integers, weight) = ((trouble.N + 1) / 2, Math.Pow(10, 12 * trouble.Share - 6));
        double F(ReadOnlySpan<double> x) => weight * Troubles.SphereAt(-20)(x[..integers]) + Troubles.SphereAt(1)(x[integers..]);

        // A C learnt from the path alone can end the long way there as a needle that points elsewhere. A restart mostly mends that,
        // but not for CholeskyRankOne where the integers hardly count, as the manual says.
        Assert.All(trouble.Strategies(sigma: 1e-4).Where(strategy => weight > 1e-3 || strategy.Name != "CholeskyRankOne"), strategy => strategy
            .WithIntegers([.. Enumerable.Range(0, integers)])
            .Ipop(doublings: strategy.Name is "CholeskyRankOne" or "LimitedMemory" ? 2 : 0)
            .Minimize(F, Stop.Target(1e-8) | Troubles.ForEver, trouble.Seed)
            .Must(result => result.Best.Point.Take(integers).All(xi => xi == -20) && result.Reason.Kind == StopKind.Target));
    }

    [Fact]
    public void A_hundred_binary_variables_are_solved()
    {
        var pattern = Vec.Generate(100, i => i % 3 == 0 ? 1 : 0);

        Assert.All(Enumerable.Range(0, 3), seed => Cma.Separable(Vec.Filled(100, 0.5), 0.5).Within(0, 1).WithIntegers([.. Enumerable.Range(0, 100)])
            .Minimize(x => Problems.Sphere(Vec.Of(x) - pattern), Stop.Target(0) | Stop.Evaluations(10_000), seed)
            .Must(result => result.Best.Point == pattern));
    }

    [Fact]
    public void Constraints_on_integers_and_on_the_other_variables_hold_together() =>
        Assert.All(Enumerable.Range(0, 5), seed => Cma.Full(Vec.Filled(6, 5), 2).WithIntegers(0, 1, 2)
            .SubjectTo(x => 1.5 - x[0], x => 1 - x[1], x => 2 - x[3] - x[4])
            .Minimize(Problems.Sphere, Stop.Target(4 + 1 + 2 + 1e-6) | Troubles.ForEver, seed)
            .Must(result => result.Reason.Kind == StopKind.Target));

    [Fact]
    public void Bounds_that_are_not_whole_allow_exactly_the_whole_numbers_between_them()
    {
        var witness = new Witness(_ => 0);

        Cma.Full([0.4, 2], 3).WithIntegers(0, 1).Within([-1.9, 1.5], [2.9, 2.5]).Start().Step(witness.Evaluate, 30);

        Assert.Equal([-1, 0, 1, 2], witness.Calls.Select(call => call.Point[0]).Distinct().Order());
        Assert.All(witness.Calls, call => Assert.True(call.Point[1] == 2 && !(call.Point[0] == 0 && double.IsNegative(call.Point[0]))));
    }

    [Fact]
    public void The_default_population_grows_by_half_and_a_chosen_one_stays()
    {
        var strategy = Cma.Full(Vec.Filled(10, 0), 1);

        Assert.Equal(15, strategy.WithIntegers(0).WithIntegers(1).Setup.PopulationSize);
        Assert.Equal(12, strategy.WithPopulationSize(12).WithIntegers(0).Setup.PopulationSize);
        Assert.Equal(10, strategy.WithIntegers(0).WithPopulationSize(10).Setup.PopulationSize);
    }

    [Fact]
    public void A_chosen_population_size_stays_even_if_it_equals_the_default()
    {
        var plain = Cma.Full([3, 3, 3, 3], 1);
        var chosen = plain.WithPopulationSize(8);

        Assert.Equal(plain, chosen);
        Assert.Equal(12, plain.WithIntegers(0).WithIntegers(1).Setup.PopulationSize);
        Assert.Equal(8, chosen.WithIntegers(0).Setup.PopulationSize);
        Assert.Equal(8, chosen.Within(0, 5).Ipop().WithIntegers(0).Setup.PopulationSize);
        Assert.Equal(8, plain.WithIntegers(0).WithPopulationSize(8).WithIntegers(1).Setup.PopulationSize);
    }

    [Fact]
    public void Indices_and_constraints_may_be_any_sequence_and_are_read_once()
    {
        var (strategy, reads) = (Cma.Full([3, 3, 3], 1), 0);
        List<Objective> constraints = [x => x[0], x => x[1]];

        Assert.Equal(strategy.WithIntegers(0, 1), strategy.WithIntegers(Enumerable.Range(0, 2).Select(_ => reads++)));
        Assert.Equal(strategy.SubjectTo(constraints[0], constraints[1]), strategy.SubjectTo(constraints));
    }

    [Fact]
    public void Wrong_arguments_name_the_variable()
    {
        var strategy = Cma.Full([0.5, 0.5], 1);

        Assert.Contains("indices is 2", Assert.Throws<ArgumentOutOfRangeException>(() => strategy.WithIntegers(0, 2)).Message);
        Assert.Contains("indices is empty", Assert.Throws<ArgumentException>(() => strategy.WithIntegers()).Message);
        Assert.Contains("Variable 1 is an integer", Assert.Throws<ArgumentException>(() => strategy.Within(0.2, 0.8).WithIntegers(1)).Message);
        Assert.Contains("Variable 1 is an integer", Assert.Throws<ArgumentException>(() => strategy.WithIntegers(1).Within(0.2, 0.8)).Message);
    }
}
