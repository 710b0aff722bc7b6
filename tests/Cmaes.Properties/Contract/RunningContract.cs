using Cmaes.Properties.Running;
using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Contract;

/// <summary>How the values are fetched changes nothing, and a result tells the truth about the objective's calls.</summary>
public class RunningContract
{
    public static TheoryData<string> Names => Catalogue.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Every_evaluator_gives_the_bits_of_the_serial_run(string name)
    {
        var (start, stop) = (Catalogue.Make(name, 5).Start(3), Stop.Evaluations(220));
        var serial = start.Evolve(Problems.Rugged).ToResult(stop);

        foreach (var (k, make) in Kinds.All.Values.Index())
        {
            var result = k % 2 == 0 ? start.Evolve(make(Problems.Rugged)).ToResult(stop) : await start.EvolveAsync(make(Problems.Rugged)).ToResultAsync(stop);
            Assert.Equal(serial.State.Bits(), result.State.Bits());
            Assert.Equal(serial.Reason, result.Reason);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Evaluations_are_the_true_count_within_the_budget_and_best_is_the_best_point_really_evaluated(string name)
    {
        foreach (var (n, budget, cancelledAt) in new[] { (1, 150, -1), (4, 301, -1), (4, 301, 101) })
        {
            using var source = new CancellationTokenSource();
            var (strategy, f) = (Catalogue.Make(name, n), new Recorder(call => (call == cancelledAt ? source : null)?.Cancel()));

            var result = strategy.Start(n).Evolve(f.Evaluate, cancellationToken: source.Token).ToResult(Stop.Evaluations(budget));

            var calls = strategy.Measure(Population.From(f.Finished.Select(call => call.Point), f.Finished.Select(call => call.Value)));
            Assert.Equal(f.Calls, result.Evaluations);
            Assert.InRange(f.Calls, 1, cancelledAt > 0 ? cancelledAt : budget);
            Assert.Equal(calls.MinBy(call => (call.Violation, strategy.Maximizes ? -call.Value : call.Value)), result.Best);
        }
    }
}
