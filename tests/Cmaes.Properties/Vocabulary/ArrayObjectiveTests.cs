using Cmaes.Properties.Support;

namespace Cmaes.Properties.Vocabulary;

public class ArrayObjectiveTests
{
    private static readonly Stop Short = Stop.Evaluations(120);

    [Fact]
    public void A_function_of_an_array_or_a_vector_gives_the_bits_of_one_of_a_span()
    {
        Func<Vec, double> held = OfVec;
        var (strategy, expected) = (Cma.Full([3, 3], 1), Cma.Full([3, 3], 1).Minimize(x => Problems.Sphere(x), Short).Best);

        Assert.All(
            [
                strategy.Minimize(OfArray, Short), strategy.Minimize(OfVec, Short), strategy.Minimize(held, Short), strategy.Start().Minimize(OfArray, Short),
                strategy.Minimize((double[] x) => OfArray(x), Short), strategy.Start().Evolve(OfVec).ToResult(Short),
                strategy.Minimize(Evaluator.Parallel(OfArray, 2), Short), strategy.Minimize(Evaluator.Serial((Vec x) => new Outcome(OfVec(x))), Short),
            ],
            result => Assert.Equal(expected, result.Best));
        Assert.Equal(Cma.Minimize(Problems.Sphere, [3, 3], 1, Short).Best, Cma.Minimize(OfArray, [3, 3], 1, Short).Best);
        Assert.Equal(Cma.Maximize(Problems.Sphere, [3, 3], 1, Short).Best, Cma.Maximize(OfVec, [3, 3], 1, Short).Best);
        Assert.Equal(strategy.Maximize(Problems.Sphere, Short).Best, strategy.Maximize(OfVec, Short).Best);
        Assert.Equal(strategy.Start().Ask().Evaluate(Problems.Sphere), strategy.Start().Ask().Evaluate(OfArray));
    }

    [Fact]
    public void So_do_constraints() => Assert.Equal(
        Cma.Full([3, 3], 1).SubjectTo(x => 1 - x[0], x => x[1]).SubjectToEquality(x => x[0] - 2, 0.5).Minimize(OfVec, Short).Best,
        Cma.Full([3, 3], 1).SubjectTo((Vec x) => 1 - x[0], (double[] x) => x[1]).SubjectToEquality((Vec x) => x[0] - 2, 0.5).Minimize(OfVec, Short).Best);

    [Fact]
    public void Another_delegate_is_refused_before_the_search_begins()
    {
        Assert.Throws<ArgumentException>("objective", () => Cma.Full([1, 2], 1).Minimize((double[] x) => 1));
        Assert.Throws<ArgumentException>("constraint", () => Cma.Full([1, 2], 1).SubjectTo((double[] x) => 1));
        Assert.Contains("must be a Func from double[] or Vec", Assert.Throws<ArgumentException>(() => Evaluator.Serial((string x) => 1.0)).Message);
    }

    private static double OfArray(double[] x) => Problems.Sphere(x);

    private static double OfVec(Vec x) => Problems.Sphere(x);
}
