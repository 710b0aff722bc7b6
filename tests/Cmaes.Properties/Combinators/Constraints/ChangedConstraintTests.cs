using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators.Constraints;

public class ChangedConstraintTests
{
    private static readonly Dictionary<string, Func<Strategy, Strategy>> Stacks = new()
    {
        ["plain"] = strategy => strategy,
        ["restarted"] = strategy => strategy.EndingWhen(Stop.Generations(25)).Ipop(),
        ["bounded and whole"] = strategy => strategy.Within(-9, 9).WithIntegers(1),
        ["noisy"] = strategy => strategy.Noisy(),
        ["surrogate"] = strategy => strategy.WithSurrogate(),
        ["maximizing"] = strategy => strategy.Within(-9, 9).Maximizing(),
    };

    public static TheoryData<string> StackNames => [.. Stacks.Keys];

    [Theory]
    [MemberData(nameof(StackNames))]
    public void A_checkpoint_opens_under_its_own_constraint_and_no_tighter_or_looser_one(string name)
    {
        Strategy Above(double least) => Stacks[name](Cma.Recommended([3, 3], 1).SubjectTo(x => least - x[0]));
        var state = Above(1).Start(1).Step(Problems.Sphere, 40);

        Assert.Equal(state.Bits(), Above(1).Load(state.Bytes()).ThrowIfFail().Bits());
        Assert.True(Above(1 + 1e-15).Load(state.Bytes()).IsSucc);
        Above(2).Load(state.Bytes()).AssertFails(StorageFault.OtherSearch, "other constraints");
        Above(0.5).Load(state.Bytes()).AssertFails(StorageFault.OtherSearch, "other constraints");
    }

    [Fact]
    public void A_best_point_from_an_earlier_run_is_checked_too()
    {
        Strategy Above(double least) => Cma.Full([3, 3], 1).SubjectTo(x => least - x[0]).Ipop();
        var restarted = Above(1).Start(1).Evolve(Problems.Sphere).First(state => state.Restarts == 1);

        Above(2).Load(restarted.Bytes()).AssertFails(StorageFault.OtherSearch, "had the violation 0");
    }

    [Fact]
    public void An_equality_is_checked_beside_constraints_that_are_told()
    {
        Strategy At(double place) => Cma.Full([3, 3], 1).SubjectToOutcomes(1).SubjectToEquality(x => x[0] - place);
        var state = At(1).Start(1).Evolve(Evaluator.Serial(x => new Outcome(Problems.Sphere(x), [1]))).ElementAt(20);

        Assert.True(At(1).Load(state.Bytes()).IsSucc);
        At(1.001).Load(state.Bytes()).AssertFails(StorageFault.OtherSearch, "other constraints");
    }

    [Fact]
    public void A_constraint_that_throws_does_not_lock_the_file()
    {
        var strategy = Cma.Full([3, 3], 1);
        var saved = strategy.SubjectTo(x => 1 - x[0]).Start(1).Step(Problems.Sphere, 5).Bytes();

        Assert.True(strategy.SubjectTo(_ => throw new TimeoutException()).Load(saved).IsSucc);
    }
}
