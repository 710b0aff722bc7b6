using Cmaes.Properties.Support;
using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Properties.Strategies;

/// <summary>The implicit factors against ones built as the paper writes them.</summary>
[Properties(Arbitrary = [typeof(Cases)])]
public class FactorProperties
{
    [SeededProperty(MaxTest = 30)]
    public void Az_is_the_explicit_factor_and_Ainvz_inverts_it_after_vectors_have_been_dropped(Case c)
    {
        foreach (var name in new[] { "LimitedMemory2014", "LimitedMemory" })
        {
            var state = Cases.Plain(name, c.Start, 1).Start(c.Seed).Step(c.Objective, 70);
            var shape = (LimitedMemoryShape)state.Distribution.Shape;

            Assert.Equal(state.Parameters.StoredVectors, shape.Stored.Count);
            Assert.True(shape.Stored[^1].Generation > shape.Schedule.Period * shape.Stored.Count, "No vector has been dropped.");
            AssertFactor(Explicit(c.N, state.Parameters.C1, shape.Stored.Select(stored => stored.Path)), shape, 1e-9);
        }
    }

    [Theory]
    [InlineData(1e2, 1e-10)]
    [InlineData(1e4, 1e-6)]
    [InlineData(1e6, 1e-2)]
    public void With_nearly_parallel_paths_the_error_grows_only_with_the_condition_number(double length, double tolerance)
    {
        var (n, random, parameters) = (30, RandomKey.FromSeed(1), Cma.LimitedMemory2014(Vec.Filled(30, 0), 1).Parameters);
        var paths = Enumerable.Range(0, parameters.StoredVectors).Select(j => length * random.Normals(n) + random.For(j).Normals(n)).ToList();
        Adaptation Along(Vec path, int generation) => new(1, parameters.C1, path, 0, new(default, default))
        {
            Generation = generation,
            Stalled = false,
            WeightSum = 1,
            MuEff = parameters.MuEff,
            DecompositionLag = 1,
            Threads = 1,
        };
        var shape = paths.Index().Aggregate(
            new LimitedMemory2014Model().Start(parameters, default), (s, path) => s.Adapt(Along(path.Item, path.Index)));

        AssertFactor(Explicit(n, parameters.C1, paths), shape, tolerance);
    }

    [SeededProperty(MaxTest = 30)]
    public void The_rank_one_factor_times_its_transpose_is_C(Case c)
    {
        var states = Cma.CholeskyRankOne(c.Start, 1).Start(c.Seed).Evolve(c.Objective).Take(41).ToList();
        var (c1, paths) = (states[0].Parameters.C1, states.Select(s => s.Paths.Covariance).ToList());
        var covariance = paths.Aggregate(CreateMatrix.DenseIdentity<double>(c.N), (sum, p) => (1 - c1) * sum + c1 * p.ToVector().OuterProduct(p.ToVector()));
        var factor = Explicit(c.N, c1, paths);

        Near.Equal(covariance, factor * factor.Transpose(), 1e-9);
        AssertFactor(factor, states[^1].Distribution.Shape, 1e-9);
    }

    [Fact]
    public void Stored_paths_spread_out_to_their_spacing_and_are_shared_between_states()
    {
        var before = Cma.LimitedMemory2014(Vec.Filled(30, 3), 1).Start().Step(Problems.Ellipsoid(30), 600);
        var (old, stored) = (((LimitedMemoryShape)before.Distribution.Shape).Stored, ((LimitedMemoryShape)before.Step(Problems.Ellipsoid(30)).Distribution.Shape).Stored);

        Assert.All(Enumerable.Range(1, stored.Count - 3), j => Assert.Equal(stored.Count, stored[j].Generation - stored[j - 1].Generation));
        Assert.Equal(stored.Count - 1, stored.Count(kept => old.Any(earlier => ReferenceEquals(earlier.Path.Backing, kept.Path.Backing))));
    }

    [Theory]
    [InlineData("LimitedMemory")]
    [InlineData("LimitedMemory2014")]
    [InlineData("Separable")]
    [InlineData("Isotropic")]
    public void A_large_run_allocates_a_few_vectors_a_generation_and_refuses_a_dense_covariance(string name)
    {
        const int N = 60_000;
        var state = Cases.Plain(name, Vec.Filled(N, 1), 0.01).Ipop().Start().Step(Problems.Sphere, 2);
        var allocated = GC.GetAllocatedBytesForCurrentThread();
        var next = state.Minimize(Problems.Sphere, Stop.Generations(5)).State;
        Assert.Equal(next, next.Strategy.Restore(next.ToSnapshot()));

        // The pool may have to grow by a generation's buffer. A single n × n matrix would be 60,000 vectors.
        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - allocated) / (8.0 * N), 1, 250);
        Assert.Equal(N, next.Distribution.AxisLengths().Count);
        Assert.Contains("cannot fit", Assert.Throws<InvalidOperationException>(next.Distribution.Covariance).Message);
    }

    [Theory]
    [InlineData("LimitedMemory", 1500)]
    [InlineData("LimitedMemory2014", 1500)]
    [InlineData("Separable", 1500)]
    [InlineData("Separable", 7)]
    public void A_point_has_the_same_bits_alone_as_in_a_block_and_the_new_mean_is_the_weighted_one(string name, int n)
    {
        var f = Problems.Ellipsoid(n);
        var state = Cases.Plain(name, Vec.Filled(n, 1), 1).WithScales(Vec.Generate(n, i => 1 + i % 2)).Start().Step(f, 40);
        var seen = new List<Vec>();
        var told = state.Ask().Evaluate(x =>
        {
            seen.Add(Vec.Of(x));
            return f(x);
        });

        Assert.Equal(seen, state.Ask());
        var weighted = told.Ranked().Take(state.Parameters.Mu).Select((parent, rank) => state.Parameters.Weights[rank] * parent.Point).Aggregate((a, b) => a + b);
        Near.Equal(weighted, state.Tell(told).Distribution.Mean, 1e-12);
    }

    /// <summary>Eq. 5 of Loshchilov 2014, with a dense solve for each v.</summary>
    private static Matrix<double> Explicit(int n, double c1, IEnumerable<Vec> paths) => paths.Aggregate(CreateMatrix.DenseIdentity<double>(n), (factor, path) =>
    {
        var v = factor.Solve(path.ToVector());
        var (a, squared) = (Math.Sqrt(1 - c1), v.DotProduct(v));
        return a * factor + a / squared * (Math.Sqrt(1 + c1 / (1 - c1) * squared) - 1) * path.ToVector().OuterProduct(v);
    });

    private static void AssertFactor(Matrix<double> expected, Shape shape, double tolerance)
    {
        var (n, random) = (shape.Dimension, RandomKey.FromSeed(3));
        var centred = new Distribution(new Setup(Vec.Filled(n, 0), 1), shape);
        foreach (var (z, y) in new Distribution(new Setup(Vec.Filled(n, 0), 1)).Sample(random, 5).Zip(centred.Sample(random, 5)))
        {
            Near.Equal(expected * z.ToVector(), y, tolerance);
            Near.Equal(z, centred.Whiten(y), tolerance);
        }

        Near.Equal(expected * expected.Transpose(), centred.Covariance(), tolerance);
    }
}
