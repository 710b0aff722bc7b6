using System.Text.Json;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Strategies;

/// <summary>Replays generations recorded from the Python package cmaes 0.13.1.</summary>
public class TraceTests
{
    [Theory]
    [InlineData("ellipsoid-5")]
    [InlineData("rastrigin-3-lambda-41")]
    [InlineData("rosenbrock-2")]
    [InlineData("slope-4")]
    public void Every_generation_matches_the_recorded_one(string name)
    {
        using var document = JsonDocument.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Strategies", "Fixtures", name + ".json")));
        var (trace, given) = (document.RootElement, document.RootElement.GetProperty("parameters"));
        var weights = Numbers(given.GetProperty("weights"));
        var state = Cma.Full(Numbers(trace.GetProperty("mean")), trace.GetProperty("sigma").GetDouble())
            .WithPopulationSize(weights.Count)
            .WithParameters(p => p with
            {
                Weights = weights,
                C1 = given.GetProperty("c1").GetDouble(),
                CMu = given.GetProperty("cMu").GetDouble(),
                Cc = given.GetProperty("cc").GetDouble(),
                CSigma = given.GetProperty("cSigma").GetDouble(),
                DSigma = given.GetProperty("dSigma").GetDouble(),
                DecompositionLag = 1,
            })
            .Start();

        var stalls = 0;
        foreach (var generation in trace.GetProperty("generations").EnumerateArray())
        {
            state = state.Tell(Population.From(generation.GetProperty("points").EnumerateArray().Select(Numbers), Numbers(generation.GetProperty("values"))));
            stalls += state.Paths.Stalled ? 1 : 0;

            AssertClose(Numbers(generation.GetProperty("mean")), state.Distribution.Mean);
            AssertClose([generation.GetProperty("sigma").GetDouble()], [state.Distribution.Sigma]);
            AssertClose(Vec.From(generation.GetProperty("covariance").EnumerateArray().SelectMany(row => Numbers(row))), state.Distribution.Covariance().ToRowMajorArray());
            AssertClose(Numbers(generation.GetProperty("sigmaPath")), state.Paths.Sigma);
            AssertClose(Numbers(generation.GetProperty("covariancePath")), state.Paths.Covariance);
        }

        Assert.True(name != "slope-4" || stalls > 0, "The slope must exercise h = 0.");
    }

    private static Vec Numbers(JsonElement array) => Vec.From(array.EnumerateArray().Select(x => x.GetDouble()));

    private static void AssertClose(Vec expected, Vec actual) => Near.Equal(expected, actual, 1e-6);
}
