namespace Cmaes.Functional;

/// <summary>The memory is the smoothed difference of the two probes' ranks.</summary>
internal sealed record TwoPointRule : StepSizeRule
{
    private const double Rate = 0.3;

    public override string Name => "TwoPoint";

    public override bool ReadsPath => false;

    public override bool AsksForProbes => true;

    /// <summary>Forwards and backwards along the last step, at the first sample's length.</summary>
    public override IEnumerable<Vec> Probes(Vec lastStep, Vec memory, RandomKey random)
    {
        if (lastStep.Norm() == 0)
        {
            return [];
        }

        var forwards = lastStep.Scaled(random.Normals(lastStep.Count).Norm() / lastStep.Norm());
        return [forwards, -forwards];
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
