using System.Collections.Concurrent;

namespace Cmaes.Properties.Contract;

internal static partial class Catalogue
{
    // Constraints are functions, so only searches of the same space are equal.
    private static readonly ConcurrentDictionary<int, Space<IReadOnlyList<double>>> ConstrainedSpaces = [];

    private static Cases SpaceCases => new()
    {
        ["WithCategories"] = (m, s) => Categorical(Cma.Full(m, s)),
        ["WithCategories, restarted"] = (m, s) => Categorical(Cma.Full(m, s).EndingWhen(Stop.Generations(4)).Ipop(doublings: 3)),
        ["WithCategories, every problem"] = (m, s) => Categorical(Cma.Full(m, s).SubjectTo(x => -x[0]).Noisy().Within(-4, 4)),
        ["Space"] = (m, _) => EveryKind(m.Count).Search(long.MaxValue, new() { Strategy = Cma.Full }),
        ["Space, constrained, with a surrogate"] = (m, _) => ConstrainedSpaces.GetOrAdd(m.Count, n => EveryKind(n).SubjectTo(x => 1 - x[0]))
            .Search(long.MaxValue, new() { Strategy = (mean, sigma) => Cma.Recommended(mean, sigma).WithSurrogate().Ipop() }),
        ["Space, noisy"] = (m, _) => EveryKind(m.Count).Search(long.MaxValue, new() { Strategy = (mean, sigma) => Cma.Full(mean, sigma).Noisy() }),
    };

    private static Strategy Categorical(Strategy strategy) =>
        strategy.Dimension > 1 ? strategy.WithCategories(strategy.Dimension - 1, 4) : strategy;

    private static Space<IReadOnlyList<double>> EveryKind(int n) => Space.All(Enumerable.Range(0, n).Select(i => (i % 7) switch
    {
        0 => Space.Log($"x{i}", 0.01, 4, guess: 3),
        1 => Space.Choice($"x{i}", [0.0, 1, 2]),
        2 => Space.Periodic($"x{i}", -4, 4),
        3 => Space.Stepped($"x{i}", -4, 4, 0.1),
        4 => Space.LogInteger($"x{i}", 1, 30).Select(count => (double)count),
        5 => Space.Integer($"x{i}", -4, 4).Select(count => (double)count),
        _ => Space.Real($"x{i}", -4, 4),
    }));
}
