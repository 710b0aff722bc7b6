namespace Cmaes.Functional;

/// <summary>How many samples of a generation to evaluate.</summary>
internal static class Trust
{
    /// <summary>Enough for the first linear model to say something.</summary>
    private const int FirstEvaluations = 5;

    /// <summary>The fewest evaluations that the rank correlation is taken over, once there are that many.</summary>
    private const int FewestCompared = 25;

    /// <summary>First 2% of the samples and one more, then half as many as there are already. After a failure, all that are left.</summary>
    public static int RoundSize(Screening screening, int samples, int archived) =>
        screening.Evaluated.Count == 0 ? Math.Max(1 + samples / 50, FirstEvaluations - archived)
        : HasFailed(screening) ? samples
        : Math.Max((screening.Evaluated.Count + 1) / 2, HasOnlyInjected(screening) ? 2 : 1);

    /// <summary>Whether the model may rank the samples that are not evaluated.</summary>
    public static bool Suffices(QuadraticModel model, Screening screening, Observation? earlierBest, Setup setup)
    {
        var count = screening.Evaluated.Count;

        // A search that evaluates nothing but the model's optimum learns nothing about the other directions, so a miss calls for a second point.
        var missed = count == 1 && !screening.Evaluated[0].Result.Beats(earlierBest);
        var compared = Math.Max(FewestCompared, Math.Min(count + count / 5, 3 * (setup.PopulationSize / 4)));
        return !missed && !HasFailed(screening) && !HasOnlyInjected(screening) && model.Agreement(compared) >= LeastAgreement(setup);
    }

    /// <summary>A population of twice the usual size or more is there to see through a rugged landscape, where a model's errors do more harm.</summary>
    private static double LeastAgreement(Setup setup) => setup.PopulationSize >= 2 * setup.UsualPopulationSize ? 0.85 : 0.75;

    /// <summary>The model knows nothing of where the objective fails, so only evaluations can tell the inner strategy.</summary>
    private static bool HasFailed(Screening screening) => !screening.Results.All(result => result.IsFinite);

    private static bool HasOnlyInjected(Screening screening) => screening.Guests == screening.Evaluated.Count;
}
