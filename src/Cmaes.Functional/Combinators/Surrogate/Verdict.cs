namespace Cmaes.Functional;

/// <summary>What the inner state is told at the end of a generation.</summary>
internal static class Verdict
{
    /// <summary>The real results if there are all of them, and otherwise the forecast corrected by them.</summary>
    /// <param name="samples">The whole generation.</param>
    /// <param name="screening">What was evaluated.</param>
    /// <param name="forecast">One prediction for each sample; unused if all were evaluated.</param>
    /// <param name="constrained">Whether the inner strategy has constraints.</param>
    public static Population On(Samples samples, Screening screening, Observation[] forecast, bool constrained)
    {
        var results = screening.Evaluated.Count == samples.Count ? new Observation[samples.Count] : [.. forecast];
        foreach (var (place, result) in screening.Evaluated)
        {
            results[place] = result;
        }

        // A Lagrangian weighs f against the constraints, so there the values must stay as they are.
        var values = constrained || screening.Evaluated.Count == samples.Count ? Vec.From(results.Select(r => r.Value)) : Reordered(forecast, screening);
        ValueList<Vec> constraints = results.Any(r => r.Constraints.Count > 0) ? [.. results.Select(r => r.Constraints)] : [];
        return new(samples, values, constraints, constrained ? Vec.From(results.Select(r => r.Violation)) : default)
        {
            HasForecasts = screening.Evaluated.Count < samples.Count,
        };
    }

    /// <summary>
    /// The predicted values, with those of the evaluated samples swapped into their true order, and shifted to begin at the best true value.
    /// A true value set among predicted ones would rank its sample by the model's error there.
    /// </summary>
    private static Vec Reordered(Observation[] forecast, Screening screening)
    {
        var values = Array.ConvertAll(forecast, prediction => Ranks.Cost(prediction.Value));
        var byTruth = screening.Evaluated.OrderBy(done => done.Result.Value).ToArray();
        double[] theirs = [.. byTruth.Select(done => values[done.Place]).Order()];
        for (var rank = 0; rank < theirs.Length; rank++)
        {
            values[byTruth[rank].Place] = theirs[rank];
        }

        var (least, best) = (values.Min(), byTruth[0].Result.Value);
        return Vec.Generate(values.Length, k => values[k] == least ? best : best + (values[k] - least));
    }
}
