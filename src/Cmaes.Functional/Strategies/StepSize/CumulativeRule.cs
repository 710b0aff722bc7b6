namespace Cmaes.Functional;

internal sealed record CumulativeRule : StepSizeRule
{
    public override string Name => "Cumulative";

    public override StepSizeChange Adapt(StepSizeEvidence evidence)
    {
        var (_, paths, p, _) = evidence;
        return new(p.CSigma / p.DSigma * (paths.Sigma.Norm() / p.Chi - 1)); // eq. 44
    }
}
