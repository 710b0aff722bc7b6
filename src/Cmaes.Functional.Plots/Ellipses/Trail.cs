namespace Cmaes.Functional;

/// <summary>What the ellipse figure keeps of a search: one ellipse for each generation, and the best point.</summary>
internal sealed record Trail(IReadOnlyList<Ellipse> Ellipses, Candidate? Best, bool Maximizes)
{
    public static Trail Of(IEnumerable<State> states)
    {
        List<Ellipse> ellipses = [];
        State? last = null;
        foreach (var state in states)
        {
            if (state.Strategy.Dimension != 2)
            {
                throw new ArgumentException(
                    Invariant($"The search has {state.Strategy.Dimension} variables, and ellipses need 2. Use PlotDiagnostics instead."), nameof(states));
            }

            if (state.Generation != last?.Generation)
            {
                ellipses.Add(Ellipse.Of(state));
            }

            last = state;
        }

        return last is null
            ? throw new ArgumentException("states is empty, so there is nothing to draw.", nameof(states))
            : new(ellipses, last.Best.IsSome ? (Candidate)last.Best : null, last.Strategy.Maximizes);
    }
}
