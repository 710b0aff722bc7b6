using Cmaes.Functional;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;

namespace ModelTuning;

/// <summary>The settings of a model of trees. With a learning rate they are boosted, and without one they are a random forest.</summary>
internal sealed record Settings(int Trees, int Leaves, int LeastInLeaf, double FeatureShare, double? LearningRate);

/// <summary>Friedman's first regression problem: five features that matter, five that do not, and noise of deviation 1.</summary>
internal sealed class Regression
{
    private const int Features = 10;

    private readonly IDataView training;

    public Regression(long seed)
    {
        var random = RandomKey.FromSeed(seed);
        training = Generate(random.For("training"), 400);
        Validation = Generate(random.For("validation"), 400);
        Test = Generate(random.For("test"), 4000);
    }

    /// <summary>What the search may look at.</summary>
    public IDataView Validation { get; }

    /// <summary>What judges the answer afterwards.</summary>
    public IDataView Test { get; }

    /// <summary>Trains a model, and gives its root mean squared error on some data.</summary>
    public double Error(Settings settings, IDataView data)
    {
        var context = new MLContext(seed: 0);
        TOptions Filled<TOptions>(TOptions options)
            where TOptions : TreeOptions
        {
            options.NumberOfTrees = settings.Trees;
            options.NumberOfLeaves = settings.Leaves;
            options.MinimumExampleCountPerLeaf = settings.LeastInLeaf;
            options.FeatureFraction = settings.FeatureShare;
            options.MaximumBinCountPerFeature = 32;
            options.NumberOfThreads = 1;
            return options;
        }

        ITransformer model = settings.LearningRate is { } rate
            ? context.Regression.Trainers.FastTree(Filled(new FastTreeRegressionTrainer.Options { LearningRate = rate })).Fit(training)
            : context.Regression.Trainers.FastForest(Filled(new FastForestRegressionTrainer.Options())).Fit(training);
        return context.Regression.Evaluate(model.Transform(data)).RootMeanSquaredError;
    }

    private static IDataView Generate(RandomKey random, int count) => new MLContext().Data.LoadFromEnumerable(
        Enumerable.Range(0, count).Select(k => Example.Draw(random.For(k))).ToList());

    private sealed class Example
    {
        [VectorType(Regression.Features)]
        public required float[] Features { get; init; }

        public float Label { get; init; }

        public static Example Draw(RandomKey random)
        {
            var x = Vec.Generate(Regression.Features, i => random.Uniform(i));
            var y = 10 * Math.Sin(Math.PI * x[0] * x[1]) + 20 * Math.Pow(x[2] - 0.5, 2) + 10 * x[3] + 5 * x[4] + random.Normals(1)[0];
            return new() { Features = [.. x.Select(feature => (float)feature)], Label = (float)y };
        }
    }
}
