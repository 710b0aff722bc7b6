namespace Cmaes.Functional;

internal sealed record CumulativeRule : StepSizeRule
{
    public override string Name => "Cumulative";

    public override StepSizeChange Adapt(StepSizeEvidence evidence)
    {
        var (_, paths, p, _) = evidence;

        // Eq. 44. One told point from far outside the distribution would multiply σ by e to the power of its distance, hence the cap.
        return new(Math.Min(1, p.CSigma / p.DSigma * (paths.Sigma.Norm() / p.Chi - 1)));
    }
}
