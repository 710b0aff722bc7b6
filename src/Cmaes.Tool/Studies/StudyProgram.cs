using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Cmaes.Tool;

/// <summary>The keys of a study file that say how its program is run.</summary>
internal sealed partial record StudyProgram(Setting Command, Setting[] Templates, bool TakesJson, bool PrintsNames)
{
    public static readonly string[] Keys = ["command", "templates", "input", "output", "timeout", "retries", "failures_in_a_row", "keep"];

    /// <summary>Even where half of all points fail, so many do in a row only once in a million trials.</summary>
    private const int UsualFailuresInARow = 20;
    private const int MostRetries = 100;
    private const string Example = """["./model", "--rate", "{rate}"]. No shell reads it, so each argument stands in its own quotes""";

    public required IReadOnlyList<string> Arguments { get; init; }

    public TimeSpan? Timeout { get; private init; }

    public int Retries { get; private init; }

    public long FailuresInARow { get; private init; }

    public string? KeepIn { get; private init; }

    /// <summary>Null if the study has no command.</summary>
    public static StudyProgram? Read(Setting file)
    {
        if (file["command"] is not { } command)
        {
            return null;
        }

        var templates = file["templates"]?.List("""["circuit.cir"]""") ?? [];
        var takesJson = file["input"]?.Word("none", "json") == "json";
        var printsNames = file["output"]?.Word("last_line", "named") == "named";
        return new(command, templates, takesJson, printsNames)
        {
            Arguments = command.List(Example) is [{ Value: string { Length: > 0 } }, ..] parts
                ? Array.ConvertAll(parts, part => part.Value is long whole ? $"{whole}" : part.Text)
                : throw command.Wrong($"a program and its arguments, such as {Example}"),
            Timeout = file["timeout"]?.Seconds(),
            Retries = (int)(file["retries"]?.Whole(0, MostRetries) ?? 0),
            FailuresInARow = file["failures_in_a_row"]?.Whole(1, long.MaxValue) ?? UsualFailuresInARow,
            KeepIn = file["keep"]?.Text,
        };
    }

    /// <summary>
    /// Runs the program for a trial. One that fails counts as a failed trial, but one that cannot be started ends the search.
    /// </summary>
    public Evaluator EvaluatorFor(StudyFile study, int workers)
    {
        var objective = new ProcessObjective(Arguments)
        {
            Values = point =>
                study.Variables.Zip(study.Space.Decode(point), (variable, value) => KeyValuePair.Create(variable.Name, value)),
            JsonInput = TakesJson,
            Templates = [.. Templates.Select(template => template.Text)],
            BaseFolder = FolderOf(study),
            KeepIn = KeepIn,
            FurtherObjectives = study.Objectives.Count - 1,
            Constraints = study.Constraints.Count,
            Read = PrintsNames ? output => study.OutcomeOf([.. study.Measured.Select(name => Named(name, output.Output))]) : null,
        };
        try
        {
            var process = Evaluator.Process(objective, workers);
            var limited = Timeout is { } timeout ? process.WithTimeout(timeout) : process;
            return limited.WithRetries(Retries, IsAboutThePoint).WithFailuresAsNaN(IsAboutThePoint);
        }
        catch (FileNotFoundException missing)
        {
            var template = Templates.First(template => !File.Exists(Path.GetFullPath(template.Text, FolderOf(study))));
            throw template.Mistake($"{missing.Message} Give its path from the study's folder.");
        }
        catch (ArgumentException refused)
        {
            throw Command.Mistake(refused.Plain());
        }
    }

    /// <summary>The variables that the program is never given.</summary>
    /// <exception cref="Refusal">A placeholder looks like a mistyped name.</exception>
    public string[] Unused(StudyFile study)
    {
        string[] names = [.. study.Variables.Select(variable => variable.Name)];
        Setting[] texts =
            [.. Command.List(Example).Skip(1).Where(part => part.Value is string), .. Templates.SelectMany(file => LinesOf(file, study))];
        var placeholders = texts.SelectMany(text => Braced().Matches(text.Text), (text, match) => (Name: match.Groups[1].Value, In: text))
            .ToList();
        string[] unused = TakesJson ? [] : [.. names.Except(placeholders.Select(placeholder => placeholder.Name))];

        // Scripts and templates have braces of their own, so an unknown name alone is no mistake.
        foreach (var (name, text) in placeholders.ExceptBy(names, placeholder => placeholder.Name))
        {
            var meant = Spelling.Nearest(name, unused);
            if (meant is not null || (text.Key == Command.Key && Bare().IsMatch(text.Text)))
            {
                throw text.Mistake(
                    $"There is no variable {Refusal.Quote(name)}. {Spelling.Suggest(name, meant is null ? names : [meant])}");
            }
        }

        return unused;
    }

    private static string FolderOf(StudyFile study) => Path.GetDirectoryName(Path.GetFullPath(study.Path))!;

    private static IEnumerable<Setting> LinesOf(Setting template, StudyFile study) =>
        File.ReadLines(Path.GetFullPath(template.Text, FolderOf(study)), Encoding.UTF8)
            .Select((line, index) => new Setting(template.Text, index + 1, template.Key, line))
            .Where(line => line.Text.Contains('{', StringComparison.Ordinal));

    private static bool IsAboutThePoint(Exception error) => error is TimeoutException or ProcessFailedException { ExitCode: not null };

    /// <summary>The number in the last line that begins with this name and a colon or an equals sign. A carriage return ends a line too.</summary>
    private static double Named(string name, string output)
    {
        var line =
            new Regex($@"(?:^|\r)[ \t]*{Regex.Escape(name)}[ \t]*[=:][ \t]*(\S+)", RegexOptions.Multiline | RegexOptions.CultureInvariant);
        var text = line.Matches(output).LastOrDefault()?.Groups[1].Value
            ?? throw new FormatException($"It has no line '{name} = number'.");
        return double.TryParse(text.TrimEnd(',', ';').Replace('D', 'E'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : CellNumbers.Infinite(text)
                ?? throw new FormatException($"{name} is {Refusal.Quote(text)}, which is no number with a decimal point.");
    }

    [GeneratedRegex(@"\{([^{}\r\n]+)\}")]
    private static partial Regex Braced();

    [GeneratedRegex(@"^([\w.-]+=)?\{\w+\}$")]
    private static partial Regex Bare();
}
