using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;
using LanguageExt;

namespace Cmaes.Properties.Docs;

public class StreamingExamples
{
    private static readonly Objective f = Problems.Rugged;
    private static readonly Strategy search = Cma.Full(Vec.Filled(3, 3), 1).Ipop();
    private static readonly Evaluator evaluator = Evaluator.Parallel(f);

    [Fact]
    public async Task One_call()
    {
        Result result = await search.MinimizeStreamingAsync(evaluator, workers: 16, Stop.Evaluations(500), seed: 7);

        Assert.Equal(500, result.Evaluations);
    }

    [Fact]
    public void By_hand()
    {
        Trials trials = new(search.Start(seed: 7), workers: 2);
        (trials, Option<Trial> first) = trials.Ask();
        (trials, Option<Trial> second) = trials.Ask();
        foreach (Trial trial in second.Concat(first))
        {
            trials = trials.Tell(trial.Number, f(trial.Point));
        }

        Result soFar = trials.State.ToResult();

        Assert.Equal(search.Start(7).Ask().Take(2).Min(x => f(x)), soFar.Best.Value);
    }

    [Fact]
    public async Task Journals()
    {
        using var folder = new ScratchFolder();
        var path = folder["run.jsonl"];

        using Journal journal = Journal.Open(path).ThrowIfFail();
        Result result = await search.MinimizeStreamingAsync(evaluator.WithJournal(journal), workers: 16, Stop.Evaluations(500), seed: 7);

        Trials replayed = Journal.ReplayTrials(path, search).ThrowIfFail();

        Assert.Equal(result.State, replayed.State);
    }

    [UnixFact]
    public async Task A_program()
    {
        using var scratch = new ScratchFolder();
        var folder = scratch.Root;
        File.WriteAllText(scratch["model.sh"], "echo $1");

        var program = new ProcessObjective("sh", "model.sh", "{width}", "{height}") { Names = ["width", "height"], BaseFolder = folder };
        Evaluator evaluator = Evaluator.Process(program).WithTimeout(TimeSpan.FromMinutes(30)).WithFailuresAsNaN();
        Result result = await Cma.Full([3, 3], 1).MinimizeStreamingAsync(evaluator, workers: 4, Stop.Evaluations(20));

        Assert.Equal((0, result.Best.Point[0]), (result.Failures.Count, result.Best.Value));
    }
}
