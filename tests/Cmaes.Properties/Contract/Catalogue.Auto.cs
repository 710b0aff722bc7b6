namespace Cmaes.Properties.Contract;

internal static partial class Catalogue
{
    private const long AmpleBudget = 1_000_000;

    // Short runs bring every kind of restart into a short test.
    private static Cases AutoCases => new()
    {
        ["Auto"] = (m, s) => Cma.Auto(m, s, AmpleBudget, edition: 1),
        ["Auto, short runs"] = (m, s) => Cma.Auto(m, s, AmpleBudget, edition: 1).EndingWhen(Stop.Generations(4)).Within(-4, 4),
        ["Auto, without line searches"] = (m, s) => Cma.Auto(m, s, AmpleBudget, edition: 1).Without(AutoParts.LineSearches),
        ["Auto, for workers"] = (m, s) => Cma.Auto(m, s, AmpleBudget, workers: 7, edition: 1),
        ["Auto, constrained"] = (m, s) => Cma.Auto(m, s, AmpleBudget, edition: 1).SubjectTo(x => 0.5 - x[0]),
        ["Auto, every problem"] = (m, s) =>
            Cma.Auto(m, s, AmpleBudget, edition: 1).SubjectTo(x => -x[0]).WithIntegers(0).Noisy().Within(-4, 4).EvaluatingStart(),
        ["WithQuasiNewton"] = (m, s) => Cma.Full(m, s).WithQuasiNewton(iterations: 3).Ipop(),
        ["WithLineSearches"] = (m, s) => Cma.Full(m, s).WithLineSearches().Within(-4, 4),
        ["WithSurrogateOnTrial"] = (m, s) => Cma.Recommended(m, s).WithSurrogateOnTrial(trusted: false),
        ["SharedRestarts"] = (m, s) => Cma.Full(m, s).EndingWhen(Stop.Generations(4)).SharedRestarts(),
    };
}
