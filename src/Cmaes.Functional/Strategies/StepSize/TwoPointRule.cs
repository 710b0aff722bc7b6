namespace Cmaes.Functional;

/// <summary>The memory is the smoothed difference of the two probes' ranks.</summary>
internal sealed record TwoPointRule : StepSizeRule
{
    private const double Rate = 0.3;

    public override string Name => "TwoPoint";

    public override bool ReadsPath => false;

    /// <summary>The variates with the first two turned along the last step, forwards and backwards, at the first one's length.</summary>
    public static Variates Probing(Variates variates, Shape shape, Vec lastStep)
    {
        if (lastStep.Count == 0 || (shape.Whiten(lastStep) is var direction && direction.Norm() == 0))
        {
            return variates;
        }

        var forwards = direction.Scaled(variates.Random.Normals(variates.Dimension).Norm() / direction.Norm());
        return variates.Giving([(0, forwards), (1, -forwards)]);
    }

    public override StepSizeChange Adapt(StepSizeEvidence evidence)
    {
        var (population, _, p, memory) = evidence;
        if (memory is not [var before] || population.Points.Replacements.Any(replaced => replaced.Index < 2))
        {
            return new(0, [0]);
        }

        var tied = Ranks.Cost(population.Values[0]) == Ranks.Cost(population.Values[1]);
        var lead = tied ? 0 : Array.IndexOf(population.Ranking, 1) - Array.IndexOf(population.Ranking, 0);
        var smoothed = (1 - Rate) * before + Rate * lead / (population.Count - 1);
        return new(smoothed / Math.Sqrt(p.Dimension), [smoothed]);
    }
}
