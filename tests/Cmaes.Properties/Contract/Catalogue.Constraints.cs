namespace Cmaes.Properties.Contract;

internal static partial class Catalogue
{
    // Few iterations bring the hand-over into a short test.
    private static Cases ConstraintCases => new()
    {
        ["WithSqp"] = (m, s) => Cma.Full(m, s).SubjectTo(x => -x[0], x => x[^1] * x[^1] - 4).WithSqp(iterations: 3),
        ["WithSqp, every problem"] = (m, s) =>
            Cma.Recommended(m, s).WithSqp(iterations: 2).Within(-4, 4).WithIntegers(0).SubjectToEquality(x => x[^1] - x[0], 0.5).Ipop(doublings: 4),
    };
}
