using System.Collections;

namespace Cmaes.Functional;

/// <summary>The one run loop: the states after each round, until one has ended. It knows its origin, so that a budget can hold back the first round too.</summary>
internal sealed class Evolution<TState>(TState origin, Func<Samples, Population> evaluate) : IEnumerable<TState>
    where TState : State
{
    public TState Origin { get; } = origin;

    public IEnumerator<TState> GetEnumerator()
    {
        for (var state = Origin; state.Ended.IsNone;)
        {
            state = (TState)state.Tell(evaluate(state.Ask()));
            yield return state;
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
