using System.Collections.Concurrent;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Docs;

public class EvaluatorsExamples
{
    private static readonly Objective f = Problems.Rugged;
    private static readonly Strategy search = Cma.Full(Vec.Filled(3, 3), 1);
    private static readonly Stop stop = Stop.Generations(5);
    private static readonly Result Serial = search.Minimize(f, stop, seed: 7);

    [Fact]
    public async Task Kinds()
    {
        Result parallel = search.Minimize(Evaluator.Parallel(f, degree: 4), stop, seed: 7);

        Evaluator remote = Evaluator.Async((x, token) => SimulateAsync(x, token), concurrency: 16);
        Result awaited = await search.MinimizeAsync(remote, stop, seed: 7);

        Assert.Equal([Serial, Serial], [parallel, awaited]);
    }

    [Fact]
    public void Failed_evaluations()
    {
        static double Simulate(ReadOnlySpan<double> x) => throw new FileNotFoundException("There is no modle.exe.");

        Result result = search.Minimize(Evaluator.Serial(Simulate).WithFailuresAsNaN(), stop);
        string failures = result.Failures.ToString();

        Assert.Equal("35 evaluations failed with: FileNotFoundException: There is no modle.exe.", failures);
        Assert.EndsWith(failures, result.Reason.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void One_by_one()
    {
        var state = search.Start(7);
        var arriving = state.Ask().Select((x, k) => (k, f(x))).Reverse();

        PartialPopulation partial = new(state.Ask());
        foreach ((int index, double value) in arriving)
        {
            partial = partial.With(index, value);
        }

        State next = state.Tell(partial.ToPopulation());

        Assert.Equal(state.Step(f), next);
    }

    [Fact]
    public void Policies_and_limits()
    {
        var token = CancellationToken.None;

        Evaluator patient = Evaluator.Parallel(f)
            .WithTimeout(TimeSpan.FromMinutes(30))
            .WithRetries(2, when: error => error is IOException)
            .WithFailuresAsNaN();

        Result result = search.Minimize(patient, stop, seed: 7, timeLimit: TimeSpan.FromHours(8), cancellationToken: token);

        Assert.Equal(Serial, result);
    }

    [Fact]
    public void Your_own()
    {
        var (calls, cache) = (0, new ConcurrentDictionary<Vec, Outcome>());
        var evaluator = new Cached(Evaluator.Serial(x => f(x) + 0 * calls++), cache);

        Assert.Equal([Serial, Serial], [search.Minimize(evaluator, stop, seed: 7), search.Minimize(evaluator, stop, seed: 7)]);
        Assert.Equal(Serial.Evaluations, calls);
    }

    private static Task<double> SimulateAsync(Vec x, CancellationToken token) => Task.Run(() => f(x), token);

    private sealed class Cached(Evaluator inner, ConcurrentDictionary<Vec, Outcome> cache) : Evaluator
    {
        public override Task EvaluateAsync(Assignment work, CancellationToken cancellationToken)
        {
            var known = work.Indices.ToLookup(index => cache.ContainsKey(work.Samples[index]));
            foreach (int index in known[true])
            {
                work.Report(index, cache[work.Samples[index]]);
            }

            Assignment rest = work with
            {
                Indices = [.. known[false]],
                Report = (index, outcome) => work.Report(index, cache[work.Samples[index]] = outcome),
            };
            return rest.Indices.Count > 0 ? inner.EvaluateAsync(rest, cancellationToken) : Task.CompletedTask;
        }
    }
}
