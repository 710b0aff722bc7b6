using MathNet.Numerics.Statistics;

namespace Cmaes.Benchmarks.Coco;

/// <summary>The share of targets reached, by budget and by group of functions.</summary>
internal static class Shares
{
    private static readonly int[] Budgets = [50, 100, 500, 1_000, 5_000, 10_000, 50_000, 100_000];

    /// <summary>Each cell is the mean over the seeds and, given several, the standard deviation between them.</summary>
    public static void Print(IReadOnlyList<Runtimes> trials, IEnumerable<Group> groups, int budget)
    {
        int[] budgets = [.. Budgets.Where(shown => shown < budget), budget];
        var rows = groups
            .Select(group => (group.Name, Trials: trials.Where(trial => group.Functions.Select(Trial.NameOf).Contains(trial.Problem)).ToList()))
            .Where(row => row.Trials.Count > 0)
            .Append((Name: "all", Trials: [.. trials]));

        Figures.Header(["functions", .. budgets.Select(shown => $"{shown:N0} n")]);
        foreach (var row in rows)
        {
            Figures.Row([$"{row.Name,-15}", .. budgets.Select(shown => Cell(row.Trials, shown))]);
        }
    }

    private static string Cell(IEnumerable<Runtimes> trials, int budget) =>
        trials.GroupBy(trial => trial.Seed, (_, repetition) => repetition.ShareOfTargets(budget)).ToList() is var shares && shares.Count > 1
            ? $"{shares.Average():F3} ± {shares.StandardDeviation():F3}"
            : $"{shares[0]:F3}";
}
