using Cmaes.Properties.Support;

namespace Cmaes.Properties.Contract;

/// <summary>States are values: stepping one changes nothing, and equal inputs give equal states.</summary>
public class PurityContract
{
    private const int Rounds = 25;

    public static TheoryData<string> Names => Catalogue.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void The_same_seed_gives_equal_states_and_another_seed_other_ones(string name)
    {
        State Run(long seed) => Catalogue.Make(name, 5).Start(seed).Step(Problems.Rugged, Rounds);

        Assert.Equal(Run(0), Run(0));
        Assert.Equal(Run(0).GetHashCode(), Run(0).GetHashCode());
        Assert.NotEqual(Run(0).Best.Required(), Run(1).Best.Required());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void An_old_state_stepped_again_or_from_many_threads_gives_equal_results(string name)
    {
        var old = Catalogue.Make(name, 6).Start(3).Step(Problems.Rugged, 7);
        var before = old.ToSnapshot();

        var forks = new State[8];
        Parallel.For(0, forks.Length, k => forks[k] = old.Step(Problems.Rugged, Rounds));

        Assert.All(forks, fork => Assert.Equal(old.Step(Problems.Rugged, Rounds), fork));
        Assert.Equal(before, old.ToSnapshot());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Looking_at_states_and_scribbling_on_what_they_hand_out_changes_nothing(string name)
    {
        static Population Meddle(State state)
        {
            state.Distribution.Covariance().Clear();
            state.Distribution.Mean.ToVector().Clear();
            Array.Clear(state.Ask()[0].ToArray());
            _ = (state.Distribution.StandardDeviations(), state.Distribution.AxisLengths(), state.ToString(), state.Ended);

            var values = state.Ask().Select(x => Problems.Rugged(x)).ToArray();
            var population = state.Ask().With(values);
            Array.Clear(values);
            return population;
        }

        var start = Catalogue.Make(name, 4).Start(5);
        Assert.Equal(start.Step(Problems.Rugged, Rounds), start.Step(Meddle, Rounds));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Points_that_left_the_process_and_came_back_in_another_order_give_the_same_state(string name)
    {
        static Population Detour(State state)
        {
            var points = state.Ask().Select(x => x.ToArray()).Reverse().ToList();
            return Population.From(points, points.Select(x => Problems.Rugged(x)));
        }

        var start = Catalogue.Make(name, 4).Start(5);
        Assert.Equal(start.Step(Problems.Rugged, Rounds), start.Step(Detour, Rounds));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_snapshot_restores_an_equal_state_at_every_round(string name)
    {
        var state = Catalogue.Make(name, 5).Start(9);
        for (var round = 0; round < 40; round++, state = state.Step(Problems.Rugged))
        {
            Assert.Equal(state, Catalogue.Make(name, 5).Restore(state.ToSnapshot()));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Samples_of_another_state_and_short_batches_are_refused_by_name(string name)
    {
        var state = Catalogue.Make(name, 3).Start(1).Step(Problems.Rugged, 3);
        var stale = state.Ask().Evaluate(Problems.Rugged);
        var later = state.Step(Problems.Rugged, Rounds);

        Assert.Contains($"run {state.Restarts}, generation {state.Generation}", Assert.Throws<ArgumentException>(() => later.Tell(stale)).Message);
        Assert.Throws<ArgumentException>(() => Catalogue.Make(name, 3).Start(2).Step(Problems.Rugged, 3).Tell(stale));
        Assert.Contains("one for each", Assert.Throws<ArgumentException>(() => state.Ask().With(stale.Values.Skip(1))).Message);
    }
}
