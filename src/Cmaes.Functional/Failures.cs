using System.Text;

namespace Cmaes.Functional;

/// <summary>How many evaluations failed, and why. An evaluation has failed if its value is NaN.</summary>
public sealed record Failures
{
    // Messages often name the point, so that no two are the same.
    private const int MostCauses = 8;

    private Failures()
    {
    }

    /// <summary>No failure.</summary>
    public static Failures None { get; } = new();

    /// <summary>How many evaluations failed.</summary>
    public long Count { get; private init; }

    /// <summary>The causes, most frequent first. Of more than eight, the first seven and the latest are kept.</summary>
    /// <remarks>A checkpoint keeps the count alone. A journal keeps every cause.</remarks>
    public IReadOnlyList<FailureCause> Causes => new ValueList<FailureCause>([.. Seen.OrderByDescending(cause => cause.Count)]);

    private ValueList<FailureCause> Seen { get; init; }

    /// <summary>The count and the most frequent cause, in a sentence.</summary>
    public override string ToString() => Causes switch
    {
        _ when Count == 0 => "No evaluation failed.",
        [var only] when only.Count == Count => $"{Failed} with: {only.Message}",
        [var first, ..] => Invariant($"{Failed}, {first.Count} of them with: {first.Message}"),
        _ => $"{Failed}.",
    };

    private string Failed => Count == 1 ? "1 evaluation failed" : Invariant($"{Count} evaluations failed");

    internal static Failures Unexplained(long count) => new() { Count = count };

    internal Failures After(Population told)
    {
        var failures = this;
        var values = told.Values.AsSpan();
        for (var k = 0; k < values.Length; k++)
        {
            failures = double.IsNaN(values[k]) ? failures.With(told.OutcomeAt(k)) : failures;
        }

        return failures;
    }

    internal Failures With(Outcome outcome) => Changed(outcome, by: 1);

    internal Failures Without(Outcome outcome) => Changed(outcome, by: -1);

    private Failures Changed(Outcome outcome, int by)
    {
        if (!double.IsNaN(outcome.Value))
        {
            return this;
        }

        var message = outcome.Failure ?? FailureCause.Unstated;
        var seen = Seen.Any(cause => cause.Message == message) || by < 0
            ? Seen.Select(cause => cause.Message == message ? cause with { Count = cause.Count + by } : cause)
            : Seen.Take(MostCauses - 1).Append(new FailureCause(message, 1));
        return new() { Count = Count + by, Seen = [.. seen.Where(cause => cause.Count > 0)] };
    }
}

/// <summary>One cause of failed evaluations.</summary>
/// <param name="Message">The <see cref="Outcome.Failure"/>, such as an exception's type and message.</param>
/// <param name="Count">How many evaluations failed with it.</param>
public sealed record FailureCause(string Message, long Count)
{
    internal const string Unstated = "The value was NaN.";

    private const int LongestMessage = 2000;
    private const string Gap = " [...] ";

    /// <summary>The exception, and the innermost one if that says more.</summary>
    internal static string Describe(Exception error)
    {
        var root = error.GetBaseException();
        var outer = $"{error.GetType().Name}: {error.Message}";
        return error.Message.Contains(root.Message, StringComparison.Ordinal) ? outer : $"{outer} ({root.GetType().Name}: {root.Message})";
    }

    /// <summary>The text at a bounded length, and without the halves of surrogate pairs that no file can hold.</summary>
    internal static string Storable(string text)
    {
        var kept = (LongestMessage - Gap.Length) / 2;
        var bounded = text.Length <= LongestMessage ? text : text[..kept] + Gap + text[^kept..];
        return Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(bounded));
    }
}
