using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;
using static Cmaes.Properties.Spaces.Workshop;

namespace Cmaes.Properties.Spaces;

/// <summary>Going on from a journal, also after a change of mind.</summary>
public sealed class StudyTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly List<Part> calls = [];

    private SpaceOptions Journaled => new() { Journal = folder["study.jsonl"] };

    private IEnumerable<string?> Files => Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_larger_budget_goes_on_to_the_unbroken_search_in_the_same_file()
    {
        Assert.All([1, 37, 37, 20, 90], budget => Run(Parts(), budget));

        Assert.Equal(Parts().Calls(Cost, 90), calls);
        Assert.Equal(["study.jsonl"], Files);
    }

    [Fact]
    public void A_smaller_budget_evaluates_nothing_and_keeps_the_best()
    {
        var (first, second) = (Run(Parts(), 60), Run(Parts(), 10));

        Assert.Equal((60, 60, first.Best), (calls.Count, second.Evaluations, second.Best));
    }

    [Fact]
    public void A_wider_bound_and_a_new_choice_are_searched_and_nothing_is_evaluated_again()
    {
        var first = Run(Parts(mostGauge: 1.5, ["zinc", "steel"]), 100);
        var written = File.ReadAllBytes(folder["study.jsonl"]);
        var kept = Run(Parts(), 100);
        var second = Run(Parts(), 400);

        Assert.Equal((first.Best, first.Value), (kept.Best, kept.Value));
        Assert.Equal((2.3, "tin"), (second.Best.Gauge, second.Best.Metal));
        Assert.Equal((400, 400), (calls.Count, calls.Distinct().Count()));
        Assert.Equal(calls.Select((part, k) => ((long)k, part)), second.Trials.Select(trial => (trial.Number, trial.Input)));
        Assert.Equal(calls, Parts().ReadTrials(folder["study.jsonl"]).ThrowIfFail().Select(trial => trial.Input));
        Assert.Equal(second.Best, Run(Parts(), 400).Best);
        Assert.Equal(["study.jsonl", "study.jsonl.2"], Files);
        Assert.Equal(written, File.ReadAllBytes(folder["study.jsonl"]));
    }

    [Fact]
    public void A_new_variable_has_its_guess_in_the_earlier_trials_and_constraint_values_are_kept()
    {
        static Outcome Simulate(double x, double y) => new(Square(x - 2) + Square(y - 1), [x + y - 1]);
        var before = Space.Real("x", -3, 3).SubjectToOutcomes(1);
        var after = (from y in Space.Real("y", -3, 3, guess: 0) from x in Space.Real("x", -3, 3) select (x, y)).SubjectToOutcomes(1);
        var first = before.Maximize(before.ToEvaluator(x => Simulate(x, 0) with { Value = -Simulate(x, 0).Value }), 60, options: Journaled);

        var second = after.Maximize(after.ToEvaluator((Func<(double, double), Outcome>)(_ => throw new InvalidOperationException())), 60, options: Journaled);

        Assert.Equal(((first.Best, 0.0), first.Value), (second.Best, second.Value));
        Assert.Equal(first.Trials.Select(trial => (trial.Constraints, trial.Violation)), second.Trials.Select(trial => (trial.Constraints, trial.Violation)));
        Assert.Contains(second.Trials, trial => !trial.IsFeasible && trial.Value > second.Value);
    }

    [Fact]
    public void Trials_outside_a_narrower_space_are_left_out_and_come_back_with_it()
    {
        var first = Run(Parts(), 150);
        var narrow = Run(Parts(mostGauge: 1.5, ["zinc", "steel"]), 200);
        var again = Run(Parts(), 200);

        Assert.All(narrow.Trials.Select(trial => trial.Input).Append(narrow.Best), part => Assert.True(part is { Gauge: <= 1.5, Metal: "zinc" or "steel" }));
        Assert.Equal((200, 200, first.Best), (calls.Count, again.Trials.Count, again.Best));
    }

    [Fact]
    public void A_changed_constraint_or_seed_judges_the_earlier_trials_anew()
    {
        Run(Parts().SubjectTo(part => part.Gauge - 3), 100);
        var tighter = Run(Parts().SubjectTo(part => part.Gauge - 2), 250);
        Run(Parts().SubjectTo(part => part.Gauge - 2), 280, seed: 2);

        Assert.Equal(2, tighter.Best.Gauge);
        Assert.Equal((280, 280), (calls.Count, calls.Distinct().Count()));
    }

    [Fact]
    public void A_stream_goes_on_under_a_larger_budget_and_in_a_wider_space()
    {
        var options = Journaled with { Streaming = true, Workers = 3 };
        Solution<Part> Stream(Space<Part> space, long budget) => space.Minimize(Noting<Part>(Cost, calls), budget, seed: 1, options);

        Assert.All([30, 70, 50], budget => Stream(Parts(mostGauge: 1.5), budget));
        var found = Stream(Parts(), 300);

        Assert.Equal((300, 300, 300, 300), (calls.Count, calls.Distinct().Count(), found.Evaluations, found.Trials.Count));
        Assert.Equal(calls.Min(Cost), found.Value);
        Assert.Equal(["study.jsonl", "study.jsonl.2"], Files);
    }

    [Fact]
    public void A_number_that_was_handed_out_is_not_used_again_after_an_edit()
    {
        Trial Ask(Space<Part> space)
        {
            using var study = space.Open(50, seed: 1, Journaled with { Streaming = true }).ThrowIfFail();
            return study.Journal.Required().Resume(study.Start).ThrowIfFail().Ask().Required();
        }

        Assert.Equal((0, 1), (Ask(Parts()).Number, Ask(Parts(mostGauge: 4)).Number));
    }

    [Fact]
    public void The_first_releases_journal_and_history_of_a_space_open_whole()
    {
        string Fixture(string name) => Contract.Pinned.PathOf("Spaces", "Fixtures", name);
        if (Contract.Pinned.Regenerates("missing") && !File.Exists(Fixture("study-1.jsonl")))
        {
            var history = new RunHistory();
            Parts().Minimize(Cost, 40, options: new() { Journal = Fixture("study-1.jsonl"), Progress = history, Strategy = Cma.Full });
            history.SaveCsv(Fixture("history-1.csv"));
        }

        File.Copy(Fixture("study-1.jsonl"), folder["study.jsonl"]);
        var found = Run(Parts(metals: [.. Metals.Reverse(), "gold"]), 45);
        var rows = RunHistory.LoadCsv(Fixture("history-1.csv")).ThrowIfFail().Rows;

        Assert.Equal((5, 45), (calls.Count, found.Trials.Count));
        Assert.All(found.Trials, trial => Assert.Equal(Cost(trial.Input), trial.Value, 1e-12));
        Assert.NotEmpty(rows);
        Assert.All(rows, row => Assert.Equal(row.Mean[1] / 360, row.Positions[1], 1e-12));
    }

    [Fact]
    public void A_journal_that_means_nothing_here_is_refused_and_left_as_it_is()
    {
        Run(Parts(), 10);
        using (var plain = Journal.Open(folder["plain.jsonl"]).ThrowIfFail())
        {
            Cma.Full([0], 1).Minimize(Evaluator.Serial(x => x[0]).WithJournal(plain), Stop.Generations(1));
        }

        Space.Log("rate", 1e-6, 1).Open(20, options: Journaled).AssertFails(StorageFault.OtherSearch, "'angle', which the space no longer has");
        Parts().SubjectToOutcomes(2).Open(20, options: Journaled).AssertFails(StorageFault.OtherSearch, "0 constraint values");
        Parts().Open(20, options: new() { Journal = folder["plain.jsonl"] }).AssertFails(StorageFault.OtherSearch, "plain vectors");
        Assert.Equal(["plain.jsonl", "study.jsonl"], Files);
    }

    [Fact]
    public void An_edited_study_cannot_start_while_the_earlier_one_runs()
    {
        Run(Parts(), 10);
        using var running = Parts().Open(20, seed: 1, Journaled).ThrowIfFail();

        Assert.Equal(StorageFault.InUse, Assert.Throws<StorageException>(() => Run(Parts(mostGauge: 4), 20)).Fault);
    }

    private Solution<Part> Run(Space<Part> space, long budget, long seed = 1) => space.Minimize(Noting<Part>(Cost, calls), budget, seed, Journaled);
}
