using LanguageExt;

namespace Cmaes.Tool;

/// <summary>Scripts depend on these numbers, so they never change.</summary>
internal enum ExitCode
{
    Done = 0,
    NoResult = 1,
    BadInput = 2,
    BadFile = 3,
    Interrupted = 130,
}

/// <summary>Why a command cannot go on, in words for the user.</summary>
internal sealed class Refusal(string message, ExitCode code = ExitCode.BadInput) : Exception(message)
{
    private const int LongestQuote = 60;

    public ExitCode Code => code;

    public static string Quote(string text) => text.Length <= LongestQuote ? $"'{text}'" : $"'{text[..LongestQuote]}...'";
}

internal static class Refusals
{
    public static T OrRefuse<T>(this Fin<T> attempt) => attempt.IfFail(error => throw new Refusal(error.Message, ExitCode.BadFile));

    /// <summary>The message without the name of a parameter, which means nothing at the command line.</summary>
    public static string Plain(this ArgumentException error) =>
        error.Message.Replace($" (Parameter '{error.ParamName}')", "", StringComparison.Ordinal);
}
