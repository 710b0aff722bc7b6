namespace Cmaes.Functional;

/// <summary>Reads a row off a state, in time that grows no faster than the dimension.</summary>
internal static class RowMaker
{
    public const int MostColumns = 100;

    /// <summary>All of 0 … count − 1, or <see cref="MostColumns"/> of them at even spaces, both ends included.</summary>
    public static int[] Spread(int count) => count <= MostColumns
        ? [.. Enumerable.Range(0, count)]
        : [.. Enumerable.Range(0, MostColumns).Select(k => (int)((long)k * (count - 1) / (MostColumns - 1)))];

    /// <param name="state">The state after the generation.</param>
    /// <param name="values">What the objective returned in the generation; reordered here.</param>
    /// <param name="variables">The variables to keep.</param>
    /// <param name="axisLengths">The lengths to keep.</param>
    public static RunHistoryRow Of(State state, Span<double> values, ValueList<int> variables, Vec axisLengths)
    {
        var (distribution, sign) = (state.Distribution, state.Strategy.Maximizes ? -1 : 1);
        var succeeded = 0;
        foreach (var value in values)
        {
            if (sign * value < double.PositiveInfinity)
            {
                values[succeeded++] = sign * value;
            }
        }

        values[..succeeded].Sort();
        return new()
        {
            Generation = state.Generation,
            Evaluations = state.Evaluations,
            Restarts = state.Restarts,
            BestSoFar = state.Tally.Best?.Value ?? double.NaN,
            Violation = state.Tally.Best?.Violation ?? 0,
            Best = succeeded > 0 ? sign * values[0] : double.NaN,
            Median = succeeded > values.Length / 2 ? sign * values[values.Length / 2] : double.NaN,
            Worst = succeeded > 0 ? sign * values[succeeded - 1] : double.NaN,
            Sigma = distribution.Sigma,
            AxisRatio = distribution.AxisRatio,
            Mean = Vec.Generate(variables.Count, k => distribution.Mean[variables[k]]),
            Positions = state.Strategy.Variables is { Count: > 0 } named ? Vec.From(variables.Select(i => named[i].Position(distribution.Mean[i]))) : default,
            StandardDeviations = Vec.Generate(variables.Count, k => distribution.Deviation(variables[k])),
            AxisLengths = axisLengths,
        };
    }

    /// <summary>The axis lengths, if the evaluations since they were last computed have paid for them at a few operations for each variable.</summary>
    public static Vec? AxisLengths(Distribution distribution, long evaluationsSince)
    {
        const double OperationsEarned = 16;
        return OperationsEarned * evaluationsSince >= distribution.Shape.AxisCost ? Thinned(distribution.AxisLengths()) : default(Vec?);
    }

    private static Vec Thinned(Vec lengths) => lengths.Count <= MostColumns ? lengths : Vec.From(Spread(lengths.Count).Select(rank => lengths[rank]));
}
