using Cmaes.Properties.Support;

namespace Cmaes.Properties.Strategies;

/// <summary>Each way of saving time must give the bits of the plain way.</summary>
public class ShortcutTests
{
    // Long enough for threads to share, and no multiple of a strip or of a register.
    private const int Long = 40_003;

    private static readonly Dictionary<string, Func<Vec, double, Strategy>> Linear = new()
    {
        ["Isotropic"] = Cma.Isotropic,
        ["Separable"] = Cma.Separable,
        ["LimitedMemory"] = Cma.LimitedMemory,
        ["LimitedMemory2014"] = Cma.LimitedMemory2014,
        ["LowRank"] = Cma.LowRank,
    };

    public static TheoryData<string> Names => [.. Linear.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Threads_that_share_long_points_change_no_bit(string name)
    {
        var strategy = Linear[name](Vec.Filled(Long, 3), 1).WithPopulationSize(9);

        Assert.Equal(After(strategy, 4), After(strategy.WithThreads(3), 4));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_point_of_several_strips_is_the_same_alone_and_in_a_block_and_whitens_to_its_variate(string name)
    {
        var state = After(Linear[name](Vec.Filled(4999, 3), 1).WithPopulationSize(9), 20);
        var (samples, inBlocks, z) = (state.Ask(), new List<Vec>(), new double[4999]);
        samples.Evaluate(x => Keep(inBlocks, x));

        Assert.Equal(samples, inBlocks);

        // LimitedMemory applies only some of its paths to most samples, so no one matrix whitens them.
        var given = samples.Source is Draw { Variates: var variates } ? variates with { FewPaths = false } : throw new InvalidCastException();
        given.Fill(8, 1, z);
        var point = new Samples(state.Distribution.Shape.Draw(state.Distribution, given, threads: 1))[8];
        Assert.InRange((state.Distribution.Whiten(point) - z).Norm(), 0, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void All_variances_at_once_have_the_bits_of_each(string name)
    {
        var shape = After(Linear[name](Vec.Filled(1500, 3), 1), 20).Distribution.Shape;

        Assert.Equal(Vec.Generate(1500, shape.Variance), shape.SampledVariances());
    }

    [SeededProperty(MaxTest = 10)]
    public void Mirrored_steps_have_the_bits_of_their_own_products(int seed, bool isOdd)
    {
        const int N = 37;
        var d = After(Cma.Recommended(Vec.Filled(N, 3), 1), 5).Distribution;
        var pairs = new Variates(RandomKey.FromSeed(seed), isOdd ? 7 : 8, N) { Mirrored = true };
        var first = new double[N];
        pairs.Fill(0, 1, first);
        var (quick, plain) = (d.Shape.Draw(d, pairs, threads: 1), d.Shape.Draw(d, pairs.Giving([(0, first)]), threads: 1));
        var weights = RandomKey.FromSeed(seed).For("weights").Normals(pairs.Count);

        Assert.Equal(new Samples(plain), new Samples(quick));
        Assert.Equal(plain.Select(weights, Equations.Standard, wantsWhitened: true), quick.Select(weights, Equations.Standard, wantsWhitened: true));
    }

    [SeededProperty(MaxTest = 30)]
    public void The_marginals_and_the_mean_under_bounds_are_those_of_the_distribution(int seed, BoundHandling handling)
    {
        var box = Cma.Full([1, 0.5, 0.1, 0.9, 0.3], 2).Within([0, 0.5, 0, 0, 0.2], [1, 0.5, 1, 1, double.PositiveInfinity], handling);

        foreach (var state in box.Start(seed).Evolve(Problems.Sphere).Take(10))
        {
            var d = state.Distribution;
            Assert.Equal(d.Mean, state.Mean);
            Assert.Equal(Enumerable.Range(0, 5).Select(i => new Marginal(d.Mean[i], d.Deviation(i))), state.Marginals([0, 1, 2, 3, 4]));
        }
    }

    [Theory]
    [InlineData(10)]
    [InlineData(600)]
    public void Points_that_are_kept_for_the_constraints_read_the_same_however_often_and_from_any_thread(int n)
    {
        var seen = new List<Vec>();
        var box = Cma.LimitedMemory(Vec.Filled(n, 3), 4).Within(-5, 5);
        var (state, expected) = (box.SubjectTo(x => Keep(seen, x)).Start(1), box.Start(1).Ask().ToList());

        state.Tell(state.Ask().Evaluate(Problems.Sphere));
        Assert.Equal(expected, seen);

        var fresh = state.Strategy.Start(1).Ask();
        Parallel.For(0, 8 * fresh.Count, k => Assert.Equal(expected[k / 8], fresh[k / 8]));
    }

    [Fact]
    public void The_longest_vectors_keep_their_values_outside_the_ordinary_heap()
    {
        var vector = Vec.Generate(5_000_000, i => i);
        using var room = new Workspace(vector.Count);
        vector.AsSpan().CopyTo(room.Span);

        Assert.True(vector.AsSpan().SequenceEqual(room.Span));
        Assert.True(vector == Buffers.Lasting(vector));
    }

    private static State After(Strategy strategy, int generations) =>
        strategy.Minimize(x => x[0] * x[0] * 1e3 + Problems.Sphere(x), Stop.Generations(generations), seed: 3).State;

    private static double Keep(List<Vec> points, ReadOnlySpan<double> x)
    {
        points.Add(Vec.Of(x));
        return -1;
    }
}
