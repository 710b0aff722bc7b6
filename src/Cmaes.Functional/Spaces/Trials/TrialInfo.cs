namespace Cmaes.Functional;

/// <summary>Which evaluation an objective is asked for. Both numbers are the same whenever the search is run or resumed, with any evaluator.</summary>
/// <param name="Number">Counts from 0, and names the trial in the table and the journal. It suits a working folder.</param>
/// <param name="Seed">From 0 to 2³¹ − 1, drawn from the search's seed and the number. It suits a simulation's own randomness.</param>
public readonly record struct TrialInfo(long Number, int Seed)
{
    /// <summary>How many numbers it adds to a point.</summary>
    internal const int Length = 2;

    /// <summary>The trial of one of the samples that a state asked for.</summary>
    /// <exception cref="ArgumentException">There is no such sample.</exception>
    public static TrialInfo Of(Samples samples, int index)
    {
        var number = Require.NotNull(samples).NumberOf(index);
        return new(number, (int)((samples.Asker?.Seed ?? default).For("trial").Uniform(number) * int.MaxValue));
    }

    /// <summary>An evaluator that hands another, such as a cluster's, each point with its trial's number and seed added as two more elements.</summary>
    public static Evaluator Appending(Evaluator evaluator) => Decorator.Insert(Require.NotNull(evaluator), new TrialEvaluator(evaluator));

    /// <summary>The trial that <see cref="Appending"/> added to a point.</summary>
    /// <exception cref="ArgumentException">The point does not end with a number and a seed.</exception>
    public static TrialInfo From(ReadOnlySpan<double> point) => point is [_, .., >= 0 and var number, >= 0 and <= int.MaxValue and var seed]
        && double.IsInteger(number) && double.IsInteger(seed)
        ? new((long)number, (int)seed)
        : throw new ArgumentException("The point does not end with a trial. Search with TrialInfo.Appending(evaluator).", nameof(point));
}

/// <summary>It lies inside every policy and the journal, which so see the plain points.</summary>
internal sealed class TrialEvaluator(Evaluator inner) : Decorator(inner, Layer.Retries - 1)
{
    public override Task EvaluateAsync(Assignment work, CancellationToken cancellationToken) =>
        Inner.EvaluateAsync(work with { Samples = new(new NumberedPoints(work.Samples), work.Samples.Asker) }, cancellationToken);

    protected override Decorator Around(Evaluator other) => new TrialEvaluator(other);

    private sealed class NumberedPoints(Samples samples) : PointSource(samples.Count, samples.Dimension + TrialInfo.Length)
    {
        public override void Fill(int first, int count, Span<double> points)
        {
            for (var k = 0; k < count; k++)
            {
                var point = points.Slice(k * Dimension, Dimension);
                samples.CopyTo(first + k, point);
                var trial = TrialInfo.Of(samples, first + k);
                point[^2] = trial.Number;
                point[^1] = trial.Seed;
            }
        }
    }
}
