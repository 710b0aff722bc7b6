using System.Collections;
using System.Runtime.CompilerServices;

namespace Cmaes.Functional;

/// <summary>What a sequence of states knows beyond its elements.</summary>
/// <param name="Origin">The state before the first element, so that a budget can hold back the first round too; null after a foreign operator.</param>
/// <param name="Rule">The rules that cut the sequence short, so that a result can name its reason.</param>
/// <param name="TimeLimit">The time that the search is given, so that progress can tell what is left.</param>
internal sealed record Course(State? Origin, Stop Rule, TimeLimit? TimeLimit = null)
{
    private static readonly Course Unknown = new(null, Stop.Never);

    /// <summary>The search's journal, which may hold evaluations beyond its last state.</summary>
    private JournaledEvaluator? Journal { get; init; }

    public static Course From(State state, Evaluator evaluator, TimeLimit? limit) =>
        new(Require.NotNull(state), Stop.Never, limit) { Journal = Require.NotNull(evaluator) as JournaledEvaluator };

    public static Course Of(object states) => (states as Evolution)?.Course ?? Unknown;

    public Course Until(Stop stop) => this with { Rule = Rule | stop };

    /// <summary>The rule that ends this course in a result.</summary>
    public Stop Completing(Stop? stop) => (stop ?? Stop.Never).OrGivingUp(hasOtherLimit: TimeLimit is not null || Rule.IsLimit());

    public bool EndsAtOrigin(Stop stop) => Origin switch
    {
        null => false,
        { Evaluations: 0 } when stop.EvaluationLimit < Origin.Ask().Count => throw new ArgumentException(
            Invariant($"The budget of {stop.EvaluationLimit} evaluations is below one generation of {Origin.Ask().Count}. ") +
            "Raise it, or lower the population size with WithPopulationSize.",
            nameof(stop)),
        _ => stop.Test(Origin) is not null,
    };

    public Result ResultAt(State? last, StopReason? reason = null)
    {
        var state = last ?? Origin ?? throw new ArgumentException("The sequence of states is empty, so there is no result.");
        reason ??= Rule.Test(state) ?? state.Ended.OrNull()
            ?? new(StopKind.Custom, "The sequence of states ended. Pass the rule to ToResult to learn why.");
        var mayEndShort = Journal is not null && (reason.Kind == StopKind.Evaluations || state.Ended.IsSome);
        return new(state, reason, mayEndShort ? Journal!.Counting(state, Rule.EvaluationLimit ?? long.MaxValue) : null);
    }
}

/// <summary>A sequence of states with its <see cref="Course"/>. It holds the one run loop, in a blocking and an awaiting form.</summary>
internal abstract class Evolution(Course course)
{
    public Course Course { get; } = course;

    public static IEnumerable<TState> Loop<TState>(TState state, Evaluator evaluator, TimeLimit? limit, CancellationToken token)
        where TState : State
    {
        using var stepper = new Stepper(evaluator, limit, token);
        while (state.Ended.IsNone)
        {
            yield return state = (TState)stepper.Step(state);
        }
    }

    public static async IAsyncEnumerable<TState> LoopAsync<TState>(
        TState state, Evaluator evaluator, TimeLimit? limit, [EnumeratorCancellation] CancellationToken token)
        where TState : State
    {
        using var stepper = new Stepper(evaluator, limit, token);
        while (state.Ended.IsNone)
        {
            yield return state = (TState)await stepper.StepAsync(state).ConfigureAwait(false);
        }
    }
}

internal sealed class Evolution<TState>(Course course, IEnumerable<TState> states) : Evolution(course), IEnumerable<TState>
{
    public IEnumerator<TState> GetEnumerator() => states.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

internal sealed class AsyncEvolution<TState>(Course course, IAsyncEnumerable<TState> states) : Evolution(course), IAsyncEnumerable<TState>
{
    public IAsyncEnumerator<TState> GetAsyncEnumerator(CancellationToken cancellationToken = default) => states.GetAsyncEnumerator(cancellationToken);
}
