namespace Cmaes.Properties.Contract;

internal static partial class Catalogue
{
    private static Cases LowRankCases => new() { ["LowRank"] = Cma.LowRank };
}
