using System.Globalization;

namespace Cmaes.Functional;

/// <summary>An outside program as the objective, for <see cref="Evaluator.Process"/>.</summary>
/// <remarks>
/// In the arguments and the templates, <c>{name}</c> stands for that variable's value; other braces stay as they are. The last line of the
/// program's output holds the objective's value, then the further objectives and the constraint values, apart by spaces.
/// </remarks>
public sealed record ProcessObjective
{
    /// <summary>A program and its arguments. No shell reads them, so each stays one argument whatever it holds.</summary>
    /// <param name="command">
    /// First the program: a name on the PATH, or a path from <see cref="BaseFolder"/>. An argument that is the path of a file there is made absolute.
    /// </param>
    /// <exception cref="ArgumentException">There is no program, or an argument is null.</exception>
    public ProcessObjective(params IEnumerable<string> command)
    {
        ValueList<string> parts = [.. Require.NotNull(command)];
        Command = parts.Count > 0 && !string.IsNullOrWhiteSpace(parts[0]) && parts.All(part => part is not null)
            ? parts
            : throw new ArgumentException("command must begin with a program, and hold no null.", nameof(command));
    }

    /// <summary>The program and its arguments.</summary>
    public IReadOnlyList<string> Command { get; }

    /// <summary>The name of each variable; x0, x1 and so on unless given.</summary>
    public IReadOnlyList<string> Names { get; init => field = new ValueList<string>([.. Require.NotNull(value, nameof(Names))]); } = default(ValueList<string>);

    /// <summary>
    /// Gives a point's named values, in place of <see cref="Names"/>: each a number, a flag or a text. Use it where a point is not what the program takes.
    /// </summary>
    public Func<Vec, IEnumerable<KeyValuePair<string, object>>>? Values { get; init; }

    /// <summary>Whether the values also go to the program's standard input, as one JSON object on one line. Otherwise that is empty.</summary>
    public bool JsonInput { get; init; }

    /// <summary>Files that are copied into the run's folder under their own names, with the values put in. Each is read once, and may have up to 64 MB.</summary>
    public IReadOnlyList<string> Templates { get; init => field = new ValueList<string>([.. Require.NotNull(value, nameof(Templates))]); } = default(ValueList<string>);

    /// <summary>The folder that relative paths start from; the current one unless given.</summary>
    public string BaseFolder { get; init => field = Path.GetFullPath(value); } = Directory.GetCurrentDirectory();

    /// <summary>Where each run's folder is made and kept. Unless given, it is made among the temporary files and deleted afterwards.</summary>
    public string? KeepIn { get; init; }

    /// <summary>How many numbers of the last line are <see cref="Outcome.FurtherObjectives"/>, after the first. Those that follow are constraint values.</summary>
    /// <exception cref="ArgumentException">The number is negative.</exception>
    public int FurtherObjectives { get; init => field = Require.That(value, value >= 0, "at least 0", nameof(FurtherObjectives)); }

    /// <summary>How many constraint values end the last line.</summary>
    /// <exception cref="ArgumentException">The number is negative.</exception>
    public int Constraints { get; init => field = Require.That(value, value >= 0, "at least 0", nameof(Constraints)); }

    /// <summary>Reads the outcome in another way than from the last line, such as from a file. If it throws, the evaluation has failed.</summary>
    public Func<ProcessOutput, Outcome>? Read { get; init; }

    /// <summary>The names of the variables of this point, with their values.</summary>
    internal KeyValuePair<string, object>[] ValuesAt(Vec point) =>
        Values is not null ? [.. Values(point)]
        : Names.Count == 0 || Names.Count == point.Count
            ? [.. point.Select((x, i) => KeyValuePair.Create(Names.Count == 0 ? Invariant($"x{i}") : Names[i], (object)x))]
        : throw new ArgumentException(Invariant($"The program has {Names.Count} names, but the dimension is {point.Count}. Give one for each variable."));

    /// <summary>A value as a program reads it in any culture. A number has the shortest digits that give its bits back.</summary>
    internal static string Text(object value) => value is bool flag ? (flag ? "true" : "false") : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
}

/// <summary>What a program left when it ended with the exit code 0.</summary>
/// <param name="Output">The end of its standard output: the last megabyte, read as UTF-8.</param>
/// <param name="Errors">The end of its standard error stream, likewise.</param>
/// <param name="Folder">The folder that it ran in.</param>
public sealed record ProcessOutput(string Output, string Errors, string Folder);

/// <summary>A program could not be started, ended with an exit code other than 0, or gave no value. The message ends with its last error output.</summary>
public sealed class ProcessFailedException : Exception
{
    // With the sentence before it, this fits in a failure's cause.
    private const int LongestQuote = 1200;

    internal ProcessFailedException(string what, int? exitCode = null, string errors = "", Exception? cause = null)
        : base(what + Quoted(errors), cause)
    {
        ExitCode = exitCode;
        Errors = errors;
    }

    /// <summary>The program's exit code; null if it did not start.</summary>
    public int? ExitCode { get; }

    /// <summary>The end of its standard error stream: up to a megabyte.</summary>
    public string Errors { get; }

    internal static string Quoted(string errors) => errors.Trim() switch
    {
        "" => "",
        { Length: <= LongestQuote } all => $" Its error output: {all}",
        var all => $" Its error output ends: ...{all[^LongestQuote..]}",
    };
}
