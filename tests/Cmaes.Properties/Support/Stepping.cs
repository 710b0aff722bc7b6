namespace Cmaes.Properties.Support;

internal static class Stepping
{
    /// <summary>The state after so many rounds, whether or not it has ended.</summary>
    public static TState Step<TState>(this TState state, Objective f, int rounds = 1)
        where TState : State => state.Step(s => s.Ask().Evaluate(f), rounds);

    public static TState Step<TState>(this TState state, Func<TState, Population> evaluate, int rounds)
        where TState : State => Enumerable.Range(0, rounds).Aggregate(state, (s, _) => (TState)s.Tell(evaluate(s)));

    public static double Median(this IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    /// <summary>The value of an option that must have one.</summary>
    public static T Required<T>(this LanguageExt.Option<T> option) => option.IfNone(() => throw new Xunit.Sdk.XunitException("The option is None."));
}
