using MathNet.Numerics.Statistics;

namespace Cmaes.Benchmarks;

/// <summary>Summaries and Markdown tables.</summary>
internal static class Figures
{
    public static double Median(IEnumerable<double> values) => values.Median();

    /// <summary>Runs the experiments, and gives the evaluations of those that reached their last target.</summary>
    public static List<double> CostsOfSolved(IEnumerable<Experiment> experiments) =>
        [.. experiments.Run().Where(run => run.Solved).Select(run => (double)run.Evaluations)];

    /// <summary>The median, with the lowest and highest value in brackets.</summary>
    public static string WithSpread(IReadOnlyCollection<double> values) => $"{Short(Median(values))} ({Short(values.Min())}–{Short(values.Max())})";

    /// <summary>Three significant digits, or all of those before the point.</summary>
    public static string Short(double value) => value >= 100 ? $"{value:N0}" : $"{value:G3}";

    public static void Header(params string[] columns)
    {
        Console.WriteLine();
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public static void Row(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
