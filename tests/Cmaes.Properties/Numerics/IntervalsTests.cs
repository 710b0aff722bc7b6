using Cmaes.Functional.Numerics;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Numerics;

public class IntervalsTests
{
    [SeededProperty(MaxTest = 200)]
    public void The_kernel_gives_the_bits_of_the_fold_of_each_variable(int seed, byte spread, byte firstAlike)
    {
        const int N = 75;
        var random = RandomKey.FromSeed(seed);
        double Side(int i, int sign) => (random.For(sign).Uniform(i), i % 25) switch
        {
            (_, 0) => 0.3,
            ( < 0.1, _) => sign * double.PositiveInfinity,
            var (u, _) => sign * (1 + u),
        };
        int Kind(int i) => Math.Min(i, firstAlike % N);
        var (lower, upper) = (Vec.Generate(N, i => Side(Kind(i), -1)), Vec.Generate(N, i => Side(Kind(i), 1)));
        var margins = Vec.Generate(N, i => Kind(i) % 7 == 0 ? 0 : Math.Min((upper[i] - lower[i]) / 20, 0.17));
        var folding = new Folding(new(lower, upper), margins, Clips: false, Whole: default, Unit: 1);
        var point = (1 + spread % 4) * random.Normals(N);

        Assert.Equal(point.Select((x, i) => folding[i].Image(x)), folding.Image(point));
    }

    [Fact]
    public void It_leaves_far_elements_and_the_last_partial_block_to_the_caller()
    {
        var (lower, upper, margins) = (Vec.Filled(20, 0), Vec.Filled(20, 10), Vec.Filled(20, 1));
        var near = Vec.Filled(20, -2).ToArray();

        Assert.Equal(16, Intervals.Fold(near, lower, upper, margins));
        Assert.Equal((0.25, -2), (near[15], near[16]));
        Assert.Equal(8, Intervals.Fold(Vec.Generate(20, i => i == 9 ? 100 : 5).ToArray(), lower, upper, margins));
        Assert.Equal(8, Intervals.Fold(Vec.Generate(20, i => i == 9 ? -100 : -2).ToArray(), lower: 0, upper: 10, margin: 1));
    }
}
