using System.Diagnostics;
using static Cmaes.Benchmarks.Pareto.FrontProblems;

namespace Cmaes.Benchmarks.Pareto;

/// <summary>Several objectives on problems with known fronts, and the library's own time as a run grows long.</summary>
internal static class FrontsCommand
{
    private static readonly double[] Gaps = [1e-2, 1e-4, 1e-6, 1e-8];
    private static readonly int[] Budgets = [10_000, 30_000];

    public static void Run(Arguments arguments)
    {
        arguments.Allowing("seeds", "parts");
        int[] seeds = [.. Enumerable.Range(1, arguments.One("seeds", 5))];
        foreach (var part in arguments.Many("parts", "gaps", "shapes", "time"))
        {
            Action<int[]> show = part switch
            {
                "gaps" => ShowGaps,
                "shapes" => ShowShapes,
                "time" => _ => ShowTime(),
                _ => throw new UsageException("--parts takes gaps, shapes and time."),
            };
            show(seeds);
        }
    }

    private static void ShowGaps(int[] seeds)
    {
        Figures.Header(["evaluations to a gap of", .. Gaps.Select(gap => $"{gap:0e0}")]);
        foreach (var (name, condition) in new[] { ("bi-sphere", 1), ("bi-ellipsoid", 1e6) })
        {
            var runs = seeds.Select(seed => CostsOfGaps(condition, seed)).ToList();
            Figures.Row([name, .. Gaps.Select((_, k) => Figures.WithSpread([.. runs.Select(run => run[k])]))]);
        }
    }

    private static double[] CostsOfGaps(double condition, int seed)
    {
        const int Step = 200;
        var objectives = TwoQuadrics(10, condition);
        var start = Vec.Generate(10, i => 10 * RandomKey.FromSeed(seed).Uniform(i) - 5);
        var state = Cma.Full(start, Math.Sqrt(10)).Pareto(11, [1.1, 1.1]).Start(seed);
        var costs = Array.ConvertAll(Gaps, _ => double.PositiveInfinity);
        for (var budget = Step; budget <= 100_000 && double.IsInfinity(costs[^1]); budget += Step)
        {
            var found = state.Minimize(Evaluator.Serial(x => Outcome.Of(objectives(x))), Stop.Evaluations(budget)).ToPareto();
            costs = [.. costs.Zip(Gaps, (cost, gap) => BestOfEleven - found.Hypervolume <= gap ? Math.Min(cost, found.Evaluations) : cost)];
            state = found.State;
        }

        return costs;
    }

    private static void ShowShapes(int[] seeds)
    {
        Figures.Header("% of the volume missed", "evaluations", "with the reference point", "without");
        foreach (var (zdt, budget) in from zdt in Enumerable.Range(1, 3) from budget in Budgets select (zdt, budget))
        {
            var whole = WholeArea(zdt);
            double Missed(Vec reference, int seed)
            {
                var found = Cma.Within(Vec.Filled(30, 0), Vec.Filled(30, 1)).Pareto(11, reference).Minimize(Zdt(zdt), Stop.Evaluations(budget), seed);
                return 100 * (1 - Area(found.NonDominated.Select(point => point.Values), [1.1, 1.1]) / whole);
            }

            string Cell(Vec reference) => Figures.WithSpread([.. seeds.Select(seed => Missed(reference, seed))]);
            Figures.Row($"ZDT{zdt}", $"{budget:N0}", Cell([1.1, 1.1]), Cell(default));
        }
    }

    private static void ShowTime()
    {
        const int Stretch = 50_000;
        Figures.Header("processor µs for each evaluation", "to 50,000", "to 100,000", "to 150,000", "to 200,000");
        foreach (var (name, objectives) in new (string, MultiObjective)[] { ("warm-up", Zdt(1)), ("ZDT1", Zdt(1)), ("DTLZ2", Dtlz2) })
        {
            var state = Cma.Within(Vec.Filled(10, 0), Vec.Filled(10, 1)).Pareto(11).Start(1);
            List<object> cells = [name];
            for (var budget = Stretch; budget <= 4 * Stretch; budget += Stretch)
            {
                var (time, before) = (Process.GetCurrentProcess().TotalProcessorTime, state.Evaluations);
                while (state.Evaluations < budget)
                {
                    state = state.Tell(state.Ask().With(state.Ask().Select(x => Outcome.Of(objectives(x)))));
                }

                cells.Add(Figures.Short((Process.GetCurrentProcess().TotalProcessorTime - time).TotalMicroseconds / (state.Evaluations - before)));
            }

            Figures.Row([.. cells]);
        }
    }
}
