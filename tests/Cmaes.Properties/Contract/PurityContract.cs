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
        // The laws demand equal states only of a strategy that passes this.
        State Run(long seed) => Catalogue.Make(name, 5).Start(seed).Step(Problems.Rugged, Rounds);

        // A line search finds the very same best point from any seed, so the points on the way are compared.
        Vec[] Asked(long seed) => [.. Catalogue.Make(name, 5).Start(seed).Evolve(Problems.Rugged).Take(4 * Rounds).SelectMany(state => state.Ask())];

        Assert.Equal(Run(0), Run(0));
        Assert.Equal(Run(0).GetHashCode(), Run(0).GetHashCode());
        Assert.NotEqual(Asked(0), Asked(1));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Stepping_an_old_state_again_or_from_many_threads_and_scribbling_on_what_it_hands_out_change_nothing(string name) =>
        Laws.Purity.Require((mean, _) => Catalogue.Make(name, mean.Count), new Scenario(6, Seed: 3, ScenarioFunction.Rugged, Rounds: 32));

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
    public void Saving_and_loading_after_every_round_gives_the_states_and_bytes_of_the_unbroken_run(string name) =>
        Laws.Resuming.Require((mean, _) => Catalogue.Make(name, mean.Count), new Scenario(5, Seed: 9, ScenarioFunction.Rugged, Rounds: 40));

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
