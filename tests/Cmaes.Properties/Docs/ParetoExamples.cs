namespace Cmaes.Properties.Docs;

/// <summary>The code of docs/pareto.md.</summary>
public class ParetoExamples
{
    [Fact]
    public async Task Running()
    {
        ParetoStrategy search = Cma.Full([0, 0], 0.5).Pareto(size: 11, reference: [4, 0], maximize: [false, true]);
        ParetoResult found = search.Minimize(x => [Cost(x), Yield(x)], Stop.Evaluations(5_000), seed: 7);

        Evaluator threads = Evaluator.Parallel(x => Outcome.Of(Cost(x), Yield(x)), degree: 4);
        ParetoResult same = search.Minimize(threads, Stop.Evaluations(5_000), seed: 7);
        ParetoResult more = found.State.Minimize(threads, Stop.Evaluations(6_000)).ToPareto();
        ParetoResult streamed = (await search.MinimizeStreamingAsync(threads, workers: 4, Stop.Evaluations(1_000))).ToPareto();

        Assert.Equal(found.Front, same.Front);
        Assert.All([found, more, streamed], result => Assert.InRange(result.Hypervolume, 7.5, 8));
    }

    [Fact]
    public void OverASpace()
    {
        var space = from length in Space.Real("length", 0, 2) from ribs in Space.Integer("ribs", 0, 3) select (length, ribs);

        var options = new SpaceOptions { Strategy = (mean, sigma) => Cma.Recommended(mean, sigma).Pareto(size: 7) };
        Evaluator both = space.ToEvaluator(part => Outcome.Of(part.length + part.ribs, 1 / (1 + part.length * part.ribs)));
        ParetoResult found = space.Minimize(both, budget: 500, seed: 7, options).Result.ToPareto();
        var parts = found.Front.Select(member => space.Decode(member.Point));

        Assert.Equal([0, 1, 2, 3], parts.Select(part => part.ribs).Distinct());
    }

    private static double Cost(ReadOnlySpan<double> x) => x[0] * x[0] + x[1] * x[1];

    private static double Yield(ReadOnlySpan<double> x) => 2 - (x[0] - 1) * (x[0] - 1) - x[1] * x[1];
}
