using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;
using static Cmaes.Properties.Spaces.Workshop;

namespace Cmaes.Properties.Spaces;

/// <summary>What an edit of the space must not do to the trials before it.</summary>
public sealed class EditTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private SpaceOptions Journaled => new() { Journal = folder["study.jsonl"] };

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(40, null)]
    [InlineData(20, 18)]
    public void A_second_edit_leaves_the_value_that_a_new_variable_had_in_the_old_trials(int most, int? guess)
    {
        static double Cost((int X, int N) at) => Square(at.X - 3) + Square(at.N - 10);
        static Space<(int X, int N)> Both(int most, int? guess) =>
            from x in Space.Integer("x", 0, 5) from n in Space.Integer("n", 0, most, guess) select (x, n);
        Space.Integer("x", 0, 5).Minimize(x => Cost((x, 10)), 6, options: Journaled);
        Both(20, null).Minimize(Cost, 10, options: Journaled);

        var found = Both(most, guess).Minimize(Cost, 14, options: Journaled);

        Assert.Equal(((3, 10), 14), (found.Best, found.Trials.Count));
        Assert.All(found.Trials, trial => Assert.Equal(Cost(trial.Input), trial.Value));
    }

    [Fact]
    public void That_value_may_differ_from_trial_to_trial()
    {
        static double Cost((double X, double Y) at) => Square(at.X - 8) + Square(at.Y - 4);
        static Space<(double, double)> Both(double most) => from x in Space.Real("x", 1, most) from y in Space.Real("y", 0, x) select (x, y);
        Space.Real("x", 1, 10).Minimize(x => Cost((x, x / 2)), 20, options: Journaled);
        Both(10).Minimize(Cost, 25, options: Journaled);

        var found = Both(12).Minimize(Cost, 30, options: Journaled);

        Assert.Equal(30, found.Trials.Count);
        Assert.All(found.Trials, trial => Assert.Equal(Cost(trial.Input), trial.Value, 1e-9));
    }

    [Fact]
    public void A_changed_condition_shows_even_where_the_points_are_the_same()
    {
        static double Cost((bool On, int Level) at) => at.On ? 3 : 6 - at.Level;
        static Space<(bool, int)> Levels(bool inBoth) =>
            from isOn in Space.Boolean("on") from level in isOn || inBoth ? Space.Integer("level", 0, 0) : Space.Constant(5) select (isOn, level);
        Levels(inBoth: false).Minimize(Cost, 9, options: Journaled);

        Assert.Equal(3, Levels(inBoth: true).Minimize(Cost, 9, options: Journaled).Value);
    }

    [Fact]
    public void A_retry_in_rounds_repeats_no_success_then_or_in_a_later_stream()
    {
        var (space, calls, all) = (Space.Integer("x", 0, 30), new List<int>(), 0);
        space.Minimize(x => all++ % 3 == 0 ? double.NaN : Noting<int>(y => Square(y - 20), calls)(x), 12, options: Journaled);
        var spent = space.Minimize(Noting<int>(x => Square(x - 20), calls), 12, options: Journaled with { RetryFailures = true });
        space.Minimize(Noting<int>(x => Square(x - 20), calls), 20, options: Journaled with { RetryFailures = true });

        var found = space.Minimize(Noting<int>(x => Square(x - 20), calls), 25, options: Journaled with { Streaming = true });

        Assert.Equal((12, 25), (spent.Trials.Count, found.Trials.Count));
        Assert.Equal((21, 21), (calls.Count, calls.Distinct().Count()));
        Assert.Empty(found.Trials.Select(trial => trial.Input).Except(calls));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Trials_in_which_a_variable_has_come_or_gone_are_left_out(bool atFirstInBoth)
    {
        static double Cost((string Method, double Momentum) at) => (at.Method == "rms" ? 1 : 2) + Square(at.Momentum - 0.3);
        static Space<(string, double)> Methods(bool inBoth) =>
            from method in Space.Choice("method", ["sgd", "rms"])
            from momentum in method == "sgd" || inBoth ? Space.Stepped("momentum", 0, 0.9, 0.3) : Space.Constant(0.9)
            select (method, momentum);
        Methods(atFirstInBoth).Minimize(Cost, 99, options: Journaled);

        var found = Methods(!atFirstInBoth).Minimize(Cost, 99, options: Journaled);

        Assert.Equal((StopKind.Exhausted, atFirstInBoth ? 5 : 8), (found.Reason.Kind, found.Trials.Count));
        Assert.Equal((9, atFirstInBoth ? 0.9 : 0.3), (found.Evaluations, found.Best.Item2));
        Assert.All(found.Trials, trial => Assert.Equal(Cost(trial.Input), trial.Value));
    }

    [Fact]
    public void Waiting_trials_keep_their_numbers_through_several_edits_and_a_checkpoint()
    {
        var options = Journaled with { Streaming = true };
        Trials Using(double most, Action<TrialLog> act)
        {
            using var study = Space.Real("x", 0, most).Open(50, options: options).ThrowIfFail();
            var log = study.Journal.Required().Resume(study.Start).ThrowIfFail();
            act(log);
            Assert.Equal(study.Start, study.Start.Strategy.Load(study.Start.Bytes()).ThrowIfFail());
            return log.Trials;
        }

        Using(10, log => Array.ForEach([1.0, 2, 9], x => log.Ask([x])));
        Using(12, log => Assert.True(log.Tell(1, new(7))));
        var (same, narrower) = (Using(12, _ => { }), Using(5, _ => { }));
        Using(5, log => log.Ask([4]));

        Assert.Equal([0, 3], Using(12, _ => { }).UnderWay.Select(trial => trial.Number));
        Assert.Equal([new(0, [1]), new Trial(2, [9])], same.UnderWay);
        Assert.Equal([new Trial(0, [1])], narrower.UnderWay);
        Assert.Equal((1, 3, 7), (narrower.State.Evaluations, narrower.NextNumber, narrower.State.Best.Required().Value));
    }

    [Fact]
    public void A_waiting_repeat_still_waits_after_an_edit_though_a_later_one_has_finished()
    {
        var options = Journaled with { Streaming = true, Noisy = true };
        using (var study = Space.Real("x", 0, 5).Open(9, options: options).ThrowIfFail())
        {
            var log = study.Journal.Required().Resume(study.Start).ThrowIfFail();
            log.Ask([1]);
            log.Tell(log.Ask([1]).Number, new(7));
        }

        Assert.Equal([new Trial(0, [1])], Space.Real("x", 0, 6).ReplayTrials(0, options).ThrowIfFail().UnderWay);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void Failures_from_before_an_edit_are_tried_again_on_request_and_once(bool streaming, bool hasRunSince)
    {
        var (options, calls) = (Journaled with { Streaming = streaming }, new List<int>());
        Solution<int> Mended(bool retries) =>
            Space.Integer("x", 0, 7).Minimize(Noting<int>(x => Square(x - 2), calls), 99, options: options with { RetryFailures = retries });
        Space.Integer("x", 0, 5).Minimize(x => x is 1 or 2 ? double.NaN : Square(x - 2), 99, options: options);
        Assert.True(!hasRunSince || Mended(retries: false).Best == 3);

        Solution<int>[] found = [Mended(retries: true), Mended(retries: true), Mended(retries: false)];

        Assert.Equal([1, 2, 6, 7], calls.Order());
        Assert.All(found, one => Assert.Equal((2, streaming ? 8 : 10, streaming ? 8 : 10), (one.Best, one.Trials.Count, one.Evaluations)));
    }

    [Fact]
    public void A_study_with_branches_a_new_variable_and_retries_opens_whole()
    {
        static double Cost((bool On, int Level, int Late) at) => Square(at.Level - 2) + Square(at.Late - 1) + (at.On ? 0 : 1);
        static Space<(bool, int, int)> Made(Space<int> late) =>
            from isOn in Space.Boolean("on") from level in isOn ? Space.Integer("level", 0, 3) : Space.Constant(7) from last in late select (isOn, level, last);
        var path = Contract.Pinned.PathOf("Spaces", "Fixtures", "study-2.jsonl");
        if (Contract.Pinned.Regenerates("missing") && !File.Exists(path))
        {
            SpaceOptions options = new() { Journal = folder["written.jsonl"], Streaming = true };
            Made(Space.Constant(1)).Minimize(at => at.Item2 == 2 ? double.NaN : Cost(at), 5, options: options);
            Made(Space.Integer("late", 0, 2)).Minimize(Cost, 9, options: options with { RetryFailures = true });
            Array.ForEach(["", ".2"], part => File.Copy(options.Journal + part, path + part));
        }

        var trials = Made(Space.Integer("late", 0, 8)).ReadTrials(path).ThrowIfFail();

        Assert.Equal(9, trials.Count);
        Assert.All(trials, trial => Assert.Equal(Cost(trial.Input), trial.Value));
    }
}
