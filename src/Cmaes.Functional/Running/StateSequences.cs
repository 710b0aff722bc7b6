using System.Runtime.CompilerServices;

namespace Cmaes.Functional;

/// <summary>Operators over a running search.</summary>
/// <remarks>
/// This library's operators know the state that the search began at, so a budget given at the end holds back even the first round. LINQ's and your own
/// do not: put <c>Until</c> before them.
/// </remarks>
public static class StateSequences
{
    /// <summary>The states up to and including the first at which the rule holds; none if it holds where the search began.</summary>
    /// <exception cref="ArgumentException">The budget is below the first round of a new search.</exception>
    public static IEnumerable<TState> Until<TState>(this IEnumerable<TState> states, Stop stop)
        where TState : State
    {
        var course = Course.Of(Require.NotNull(states));
        return new Evolution<TState>(course.Until(Require.NotNull(stop)), course.EndsAtOrigin(stop) ? [] : Through());

        IEnumerable<TState> Through()
        {
            foreach (var state in states)
            {
                yield return state;
                if (stop.Test(state) is not null)
                {
                    yield break;
                }
            }
        }
    }

    /// <inheritdoc cref="Until{TState}(IEnumerable{TState}, Stop)"/>
    public static IAsyncEnumerable<TState> Until<TState>(this IAsyncEnumerable<TState> states, Stop stop)
        where TState : State
    {
        var course = Course.Of(Require.NotNull(states));
        return new AsyncEvolution<TState>(course.Until(Require.NotNull(stop)), course.EndsAtOrigin(stop) ? AsyncEnumerable.Empty<TState>() : Through());

        async IAsyncEnumerable<TState> Through([EnumeratorCancellation] CancellationToken token = default)
        {
            await foreach (var state in states.WithCancellation(token).ConfigureAwait(false))
            {
                yield return state;
                if (stop.Test(state) is not null)
                {
                    yield break;
                }
            }
        }
    }

    /// <summary>The same states, with an action called for each as it passes.</summary>
    /// <param name="states">The running search.</param>
    /// <param name="each">Called for every state.</param>
    /// <param name="last">Called for the last state that passed, if any, however the enumeration ends.</param>
    public static IEnumerable<TState> Observe<TState>(this IEnumerable<TState> states, Action<TState> each, Action<TState>? last = null)
        where TState : State
    {
        ArgumentNullException.ThrowIfNull(each);
        return states.Observe(() => (each, last));
    }

    /// <inheritdoc cref="Observe{TState}(IEnumerable{TState}, Action{TState}, Action{TState})"/>
    public static IAsyncEnumerable<TState> Observe<TState>(this IAsyncEnumerable<TState> states, Action<TState> each, Action<TState>? last = null)
        where TState : State
    {
        ArgumentNullException.ThrowIfNull(each);
        return states.Observe(() => (each, last));
    }

    /// <summary>The result of a search that you stepped by hand. Its reason is that of the rule if it holds, or else why the state has ended.</summary>
    public static Result ToResult(this State state, Stop? stop = null) => new Course(Require.NotNull(state), stop ?? Stop.Never).ResultAt(state);

    /// <summary>Runs through the states until the rule holds, they end or the search is interrupted, and gives the last as a result.</summary>
    /// <exception cref="ArgumentException">There is no state, or the budget is below the first round of a new search.</exception>
    /// <exception cref="EvaluationException">The objective threw.</exception>
    public static Result ToResult<TState>(this IEnumerable<TState> states, Stop? stop = null)
        where TState : State
    {
        var bounded = states.Until(Course.Of(states).Completing(stop));
        try
        {
            return Course.Of(bounded).ResultAt(bounded.LastOrDefault());
        }
        catch (SearchInterruptedException interrupted)
        {
            return interrupted.Result;
        }
    }

    /// <inheritdoc cref="ToResult"/>
    public static async Task<Result> ToResultAsync<TState>(
        this IAsyncEnumerable<TState> states, Stop? stop = null, CancellationToken cancellationToken = default)
        where TState : State
    {
        var bounded = states.Until(Course.Of(states).Completing(stop));
        var (course, last) = (Course.Of(bounded), default(State));
        try
        {
            await foreach (var state in bounded.WithCancellation(cancellationToken).ConfigureAwait(false))
            {
                last = state;
            }

            return course.ResultAt(last);
        }
        catch (SearchInterruptedException interrupted)
        {
            return interrupted.Result;
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested && (last ?? course.Origin) is not null)
        {
            // An operator in between noticed the token before the run loop did.
            return course.ResultAt(last, Interruption.Cancelled);
        }
    }

    /// <summary>What the library's own operators are made of. Each enumeration calls <paramref name="begin"/> for actions of its own.</summary>
    internal static IEnumerable<TState> Observe<TState>(this IEnumerable<TState> states, Func<(Action<TState> Each, Action<TState>? Last)> begin)
        where TState : State
    {
        return new Evolution<TState>(Course.Of(Require.NotNull(states)), Through());

        IEnumerable<TState> Through()
        {
            using var watch = new Watch<TState>(begin());
            using var source = states.GetEnumerator();
            while (watch.Advances(source))
            {
                yield return watch.Seeing(source.Current);
            }
        }
    }

    internal static IAsyncEnumerable<TState> Observe<TState>(this IAsyncEnumerable<TState> states, Func<(Action<TState> Each, Action<TState>? Last)> begin)
        where TState : State
    {
        return new AsyncEvolution<TState>(Course.Of(Require.NotNull(states)), Through());

        async IAsyncEnumerable<TState> Through([EnumeratorCancellation] CancellationToken token = default)
        {
            using var watch = new Watch<TState>(begin());
            var source = states.GetAsyncEnumerator(token);
            await using var closing = source.ConfigureAwait(false);
            while (await watch.AdvancesAsync(source).ConfigureAwait(false))
            {
                yield return watch.Seeing(source.Current);
            }
        }
    }
}
