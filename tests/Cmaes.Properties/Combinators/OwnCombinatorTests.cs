using Cmaes.Properties.Robustness;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators;

/// <summary>Nothing moves past a user's combinator, so the built-in ones must work on top of whatever it hides.</summary>
public class OwnCombinatorTests
{
    [Fact]
    public void Every_combinator_works_around_one_that_hides_restarts()
    {
        var hidden = new Opaque(Cma.Full([3, 3, 3, 3], 1).EndingWhen(Stop.Generations(120)).Ipop(doublings: 2));
        var search = hidden.Within([1, 3, -9, -9], [9, 3, 9, 9]).WithIntegers(2).Noisy().SubjectTo(x => 2 - x[3]);

        search.Minimize(Problems.Sphere).Must(result => result.State.Restarts == 2 && result.Best.IsFeasible && result.Best.Value is >= 14 and < 14.001);
        Assert.Equal("Full.Ipop.Opaque.Within.WithIntegers.Noisy.SubjectTo", search.Description);
    }

    [Fact]
    public void Combinators_that_work_together_cannot_be_parted_by_it()
    {
        var strategy = Cma.Full([3, 3], 1);
        Func<Strategy>[] parted =
        [
            () => new Opaque(strategy.WithIntegers(0)).Within(0, 5),
            () => new Opaque(strategy.Within(0, 5)).Ipop().WithIntegers(0),
            () => new Opaque(strategy.SubjectTo(x => x[0])).SubjectTo(x => x[1]),
        ];

        Assert.All(parted, compose =>
            Assert.Matches("Opaque stands between .* Apply both before it, or both after it", Assert.Throws<ArgumentException>(compose).Message));
    }

    [Fact]
    public void The_built_in_ones_slip_beneath_restarts_and_maximizing() =>
        Assert.Equal(
            "Full.Within.WithIntegers.Noisy.SubjectTo.Bipop.EvaluatingStart.Maximizing",
            Cma.Full([3, 3], 1).Bipop().Maximizing().SubjectTo(x => x[0]).EvaluatingStart().Noisy().WithIntegers(1).Within(0, 5).Description);

    private sealed record Opaque(Strategy Inner) : Combinator(Inner)
    {
        public override string Name => "Opaque";

        public override State Start(RandomKey random) => new OpaqueState(this, random, Inner.Start(random));
    }

    private sealed record OpaqueState : CombinatorState
    {
        public OpaqueState(Opaque strategy, RandomKey random, State inner)
            : base(strategy, random, inner)
        {
        }
    }
}
