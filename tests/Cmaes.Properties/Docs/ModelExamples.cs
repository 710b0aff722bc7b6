using Cmaes.Properties.Support;
using LanguageExt;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Properties.Docs;

/// <summary>The code of docs/model.md, docs/restarts.md and docs/large-scale.md.</summary>
public class ModelExamples
{
    [Fact]
    public void Editing()
    {
        var (s, search) = (Cma.Full([3, 3], 1).Start().Step(Problems.Rugged, 3), Cma.Full([3, 3], 1).Within(0, 5).Ipop());

        CmaState moved = s with { Distribution = s.Distribution with { Mean = [1, 2], Sigma = 0.1 } };
        CmaState round = s with { Distribution = s.Distribution.WithCovariance(CreateMatrix.DenseIdentity<double>(2)) };
        CmaState slower = s with { Parameters = s.Parameters with { CMu = 0.5 * s.Parameters.CMu } };

        State any = search.Start(7).WithMean([1, 2]).WithSigma(0.1).Reseed(8);     // through every stack, in your coordinates
        State amnesic = any.WithPlain(plain => plain with { Paths = plain.Paths with { Covariance = [0, 0] } });

        Assert.Equal((0.1, 1, s.Parameters.CMu / 2), (moved.Distribution.Sigma, round.Distribution.AxisRatio, slower.Parameters.CMu));
        Assert.Equal([1, 2], amnesic.Distribution.Mean);
    }

    [Fact]
    public void Stepping()
    {
        Objective f = Problems.Ellipsoid(10);
        CmaState s0 = Cma.Full(mean: Vec.Filled(10, 3), sigma: 1).Start(seed: 7);
        Samples samples = s0.Ask();                    // the same state always gives the same samples
        Population population = samples.Evaluate(f);   // or samples.With(values), or Population.From(points, values)
        CmaState s1 = s0.Tell(population);             // s0 is unchanged and still usable

        // Lazy. The first element is the state after the first Tell.
        var sigmas = s0.Evolve(f).Until(Stop.Generations(200)).Select(s => s.Distribution.Sigma);

        Assert.Equal((200, s1.Distribution.Sigma), (sigmas.Count(), sigmas.First()));
    }

    [Fact]
    public void Parameters()
    {
        Strategy tuned = Cma.Full(mean: [1, 2, 3], sigma: 0.5)
            .WithPopulationSize(40)
            .WithScales([1, 1e-3, 1e6])                // variable i starts with the standard deviation sigma * scale
            .WithParameters(p => p with { C1 = 0, DecompositionLag = 1 });

        Assert.Equal(40, tuned.Start().Ask().Count);
        Near.Equal([0.5, 5e-4, 5e5], tuned.Start().Distribution.StandardDeviations(), 1e-15);
    }

    [Fact]
    public void Restarts()
    {
        Objective f = Problems.Rastrigin;
        Strategy search = Cma.Full(Vec.Filled(5, 3), 2)
            .WithStartRegion(Vec.Filled(5, -4), Vec.Filled(5, 4))
            .Bipop();
        Result found = search.Minimize(f, Stop.Target(1e-8) | Stop.Evaluations(500_000), seed: 7);

        foreach (Run run in found.State.FinishedRuns())
        {
            Console.WriteLine($"λ = {run.PopulationSize}: {run.Evaluations} evaluations, {run.Reason.Name}");
        }

        Assert.Equal(StopKind.Target, found.Reason.Kind);
    }

    [Fact]
    public void Policy()
    {
        // Ten runs, each from where the last one ended, with half its σ and a budget of its own.
        Strategy refining = Cma.Full([3, 3], 2).Restart(finished => finished.Count == 10
            ? Option<RunPlan>.None
            : new RunPlan { Start = finished[^1].Mean, Sigma = finished[^1].Sigma / 2, Budget = 300 });

        var runs = refining.Minimize(Problems.Rastrigin).State.FinishedRuns();
        Assert.Equal((10, 2.0 / 512, runs[^2].Mean), (runs.Count, runs[^1].Sigma, runs[^1].Start));
    }

    [Fact]
    public void Step_size_rules()
    {
        Strategy search = Cma.Separable(Vec.Filled(2000, 3), sigma: 5)
            .WithStepSizeRule(StepSizeRule.PopulationSuccess())
            .WithMirroredSampling();

        // The start has the value 18,000, and the first samples 68,000.
        Assert.InRange(search.Minimize(Problems.Sphere, Stop.Evaluations(10_000)).Best.Value, 0, 9000);
    }
}
