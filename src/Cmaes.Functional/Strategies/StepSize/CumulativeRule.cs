namespace Cmaes.Functional;

internal sealed record CumulativeRule : StepSizeRule
{
    public override string Name => "Cumulative";

    public override StepSizeChange Adapt(StepSizeEvidence evidence) => new(evidence.Equations.LogSigmaChange(evidence.Paths.Sigma, evidence.Parameters));
}
