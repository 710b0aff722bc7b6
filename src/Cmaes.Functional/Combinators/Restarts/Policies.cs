using Cmaes.Functional.Numerics;
using LanguageExt;

namespace Cmaes.Functional;

/// <summary>IPOP (Auger and Hansen 2005): each run doubles λ.</summary>
internal sealed record IpopPolicy(int Doublings) : RestartPolicy
{
    public override string Name => "Ipop";

    public override Option<RunPlan> Next(IReadOnlyList<Run> finished, RandomKey random) =>
        finished.Count > Doublings || finished.AreHopeless() ? default(Option<RunPlan>)
        : finished.AreBarren() ? Scouting.Plan
        : new RunPlan { PopulationSize = 2 * finished[^1].PopulationSize };
}

/// <summary>BIPOP (Hansen 2009): after the first run, the regime that has spent less goes next. Only small runs have a budget.</summary>
internal sealed record BipopPolicy(int Doublings) : RestartPolicy
{
    public override string Name => "Bipop";

    public override Option<RunPlan> Next(IReadOnlyList<Run> finished, RandomKey random)
    {
        var (first, small, large) = (finished[0], finished.Where(run => run.Budget is not null), finished.Skip(1).Where(run => run.Budget is null).ToList());
        var latest = large.LastOrDefault(first);
        var (u, v) = (random.Uniform(0), random.Uniform(1));
        return finished.AreHopeless() ? default(Option<RunPlan>)
            : finished.AreBarren() ? Scouting.Plan
            : small.Sum(run => run.Evaluations) < large.Sum(run => run.Evaluations) ? new RunPlan
            {
                PopulationSize = (int)(first.PopulationSize * PortableMath.Pow(latest.PopulationSize / (2.0 * first.PopulationSize), u * u)),
                Sigma = Distribution.Bounded(first.Sigma * PortableMath.Pow(10, -2 * v)),
                Budget = latest.Evaluations / 2,
            }
            : large.Count < Doublings ? new RunPlan { PopulationSize = 2 * latest.PopulationSize }
            : default(Option<RunPlan>);
    }
}

internal sealed record FunctionPolicy(Func<IReadOnlyList<Run>, RandomKey, Option<RunPlan>> Function) : RestartPolicy
{
    public override Option<RunPlan> Next(IReadOnlyList<Run> finished, RandomKey random) => Function(finished, random);
}

internal sealed record PlainFunctionPolicy(Func<IReadOnlyList<Run>, Option<RunPlan>> Function) : RestartPolicy
{
    public override Option<RunPlan> Next(IReadOnlyList<Run> finished, RandomKey random) => Function(finished);
}
