using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Cmaes.Functional;

/// <summary>Runs a query of experiments, and sums up any selection of their results. Filter and group those with LINQ.</summary>
public static class Experiments
{
    /// <summary>Runs the experiments in parallel. The results are in their order, and do not depend on the number of threads.</summary>
    /// <param name="experiments">It is enumerated once, before any is run.</param>
    /// <param name="threads">How many run at once; by default as many as there are processors.</param>
    /// <param name="cancellationToken">Abandons them all.</param>
    /// <exception cref="ArgumentException">The number of threads is below 1, or two strategies would be pooled under one label.</exception>
    /// <exception cref="EvaluationException">An objective threw. Of several failures, this is the first in the query's order.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static IReadOnlyList<Runtimes> Run(this IEnumerable<Experiment> experiments, int? threads = null, CancellationToken cancellationToken = default)
    {
        Require.That(threads, threads is null or >= 1, "at least 1");
        var planned = Unambiguous([.. Require.NotNull(experiments)]);
        var results = new Runtimes[planned.Length];
        var failures = new ExceptionDispatchInfo?[planned.Length];
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads ?? Environment.ProcessorCount, CancellationToken = cancellationToken };

        // Their lengths differ widely, so each thread takes one at a time.
        Parallel.ForEach(Partitioner.Create(planned, EnumerablePartitionerOptions.NoBuffering), options, (experiment, loop, index) =>
        {
            try
            {
                results[index] = experiment.Run(observe: null, cancellationToken);
            }
            catch (Exception failure)
            {
                failures[index] = ExceptionDispatchInfo.Capture(failure);
                loop.Break();
            }
        });

        Array.Find(failures, failure => failure is not null)?.Throw();
        return new ValueList<Runtimes>(results);
    }

    /// <summary>
    /// The expected running time to a target: the evaluations of all runs, each up to its hit or its end, over the number of hits.
    /// It is what restarting until success would cost on average, and +∞ if no run had any.
    /// </summary>
    /// <param name="runs">Usually those of one strategy on one problem.</param>
    /// <param name="target">One of the problem's targets; by default the last.</param>
    /// <exception cref="ArgumentException">There is no run, or the target is not one of a run's.</exception>
    public static double ExpectedRunningTime(this IEnumerable<Runtimes> runs, double? target = null)
    {
        var listed = AtLeastOne(runs);
        var successes = listed.Count(run => run.HitOf(target) is not null);
        return successes == 0 ? double.PositiveInfinity : listed.Sum(run => (double)(run.HitOf(target) ?? run.Evaluations)) / successes;
    }

    /// <summary>The share of its targets, from 0 to 1, that a run reached within so many evaluations for each variable, averaged over the runs.</summary>
    /// <exception cref="ArgumentException">There is no run, or the number is negative or NaN.</exception>
    public static double ShareOfTargets(this IEnumerable<Runtimes> runs, double evaluationsPerDimension)
    {
        Require.That(evaluationsPerDimension, evaluationsPerDimension >= 0, "at least 0");
        return AtLeastOne(runs).Average(run => (double)run.Hits.Count(hit => (double)hit / run.Dimension <= evaluationsPerDimension) / run.Targets.Count);
    }

    /// <summary>The expected running times as lines of text: a row for each problem and dimension, and a column for each label.</summary>
    /// <param name="runs">The results.</param>
    /// <param name="target">One of every problem's targets; by default each one's last.</param>
    /// <exception cref="ArgumentException">There is no run, or the target is not one of a run's.</exception>
    public static string ToTable(this IEnumerable<Runtimes> runs, double? target = null) => RuntimeTable.Of(AtLeastOne(runs), target);

    private static Runtimes[] AtLeastOne(IEnumerable<Runtimes> runs) =>
        Require.NotNull(runs).ToArray() is [_, ..] listed ? listed : throw new ArgumentException("runs is empty. Select at least one.", nameof(runs));

    // Variants of a strategy often share its description. Pooling them would give a plausible, wrong table.
    private static Experiment[] Unambiguous(Experiment[] experiments)
    {
        var repeated = experiments
            .GroupBy(one => (one.Label, one.Problem.Name, one.Strategy.Dimension, one.Seed, one.Random))
            .FirstOrDefault(same => same.Any(one => one.Strategy != same.First().Strategy));
        return repeated is null
            ? experiments
            : throw new ArgumentException(
                $"Different strategies would be pooled as {repeated.First()}. Give each its own Label.",
                nameof(experiments));
    }
}
