using System.Globalization;

namespace Cmaes.Functional;

/// <summary>Runs a program for each point, in a folder of its own.</summary>
internal sealed class ProcessEvaluator : Evaluator
{
    private const int LargestTemplate = 64 << 20;
    private const int LongestQuotedLine = 200;

    private readonly ProcessObjective program;
    private readonly string[] command;
    private readonly (string Name, byte[] Contents)[] templates;
    private readonly int? concurrency;
    private readonly TimeLimit? limit;

    public ProcessEvaluator(ProcessObjective program, int? concurrency)
    {
        this.program = program;
        this.concurrency = concurrency;
        templates = [.. program.Templates.Select(Template)];
        command = [Executable(program.Command[0]), .. program.Command.Skip(1).Select(Argument)];
        if (templates.CountBy(template => template.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new ArgumentException($"Two templates are called '{twice}', and would be copied to the same file. Rename one.", nameof(program));
        }
    }

    private ProcessEvaluator(ProcessEvaluator original, TimeLimit limit)
    {
        (program, command, templates, concurrency) = (original.program, original.command, original.templates, original.concurrency);
        this.limit = original.limit?.Duration < limit.Duration ? original.limit : limit;
    }

    internal override int MostAtOnce => concurrency ?? int.MaxValue;

    internal override bool MayBlock => false;

    public override Task EvaluateAsync(Assignment work, CancellationToken cancellationToken) => AsyncEvaluator.ForEachAsync(
        work, (index, token) => RunAsync(work.Samples[index], work.Samples.NumberOf(index), token), concurrency ?? Environment.ProcessorCount, cancellationToken);

    // Its own timeout, so that the program is gone before the next one starts, and its last words are kept.
    internal override Evaluator Limited(TimeLimit limit) => new ProcessEvaluator(this, limit);

    private static double? Number(string word) =>
        double.TryParse(word.Replace('D', 'E').Replace('d', 'e'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
        : word.ToUpperInvariant() switch
        {
            "INF" or "+INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            _ => null,
        };

    private async Task<Outcome> RunAsync(Vec point, long number, CancellationToken token)
    {
        var values = new Placeholders(program.ValuesAt(point));
        var folder = NewFolder(number);
        try
        {
            foreach (var (name, contents) in templates)
            {
                await File.WriteAllBytesAsync(Path.Join(folder, name), values.In(contents), token).ConfigureAwait(false);
            }

            using var timer = limit?.Start();
            using var either = CancellationTokenSource.CreateLinkedTokenSource(token, timer?.Token ?? default);
            string[] filled = [command[0], .. command.Skip(1).Select(values.In)];
            var (exitCode, output) = await ProcessRun.RunAsync(filled, folder, program.JsonInput ? values.Json() : [], either.Token).ConfigureAwait(false);
            return exitCode switch
            {
                0 => Read(output),
                null when token.IsCancellationRequested => throw new OperationCanceledException(token),
                null => throw new TimeoutException(limit!.Value.Exceeded().Message + ProcessFailedException.Quoted(output.Errors)),
                _ => throw new ProcessFailedException(
                    Invariant($"'{program.Command[0]}' ended with the exit code {exitCode}.") + LastWords(output), exitCode, output.Errors),
            };
        }
        finally
        {
            if (program.KeepIn is null)
            {
                Disk.Trying(() => Directory.Delete(folder, recursive: true));
            }
        }
    }

    private Outcome Read(ProcessOutput output)
    {
        if (program.Read is { } read)
        {
            try
            {
                return read(output);
            }
            catch (Exception error)
            {
                throw new ProcessFailedException($"The output of '{program.Command[0]}' cannot be read: {error.Message}", 0, output.Errors, error);
            }
        }

        var line = LastLine(output.Output);
        var objectives = 1 + program.FurtherObjectives;
        var wanted = objectives + program.Constraints;
        double?[] words = [.. line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries).Select(word => Number(word.TrimEnd(',', ';')))];
        if (words.Length != wanted || words.Contains(null))
        {
            var found = line.Length == 0 ? "printed nothing" : $"ended its output with '{Shortened(line)}'";
            var expected = wanted == 1 ? "one number" : Invariant($"{wanted} numbers apart by spaces");
            throw new ProcessFailedException($"'{program.Command[0]}' {found}. Its last line must be {expected}, with a decimal point.", 0, output.Errors);
        }

        double[] numbers = [.. words.OfType<double>()];
        var values = objectives > 1 ? Outcome.Of(numbers.AsSpan(..objectives)) : new(numbers[0]);
        return values with { Constraints = numbers[objectives..] };
    }

    // Many programs print their errors with their results.
    private static string LastWords(ProcessOutput output) =>
        string.IsNullOrWhiteSpace(output.Errors) && LastLine(output.Output) is { Length: > 0 } line ? $" Its output ends with '{Shortened(line)}'." : "";

    private static string LastLine(string output)
    {
        var text = output.AsSpan().TrimEnd();
        return text[(text.LastIndexOfAny('\n', '\r') + 1)..].Trim().ToString();
    }

    private static string Shortened(string line) => line.Length <= LongestQuotedLine ? line : "..." + line[^LongestQuotedLine..];

    // A trial that is tried again must not find the files of its first attempt.
    private string NewFolder(long number) => program.KeepIn is { } kept
        ? Directory.CreateDirectory(Path.Join(Path.GetFullPath(kept, program.BaseFolder), Invariant($"{number:D6}-{Guid.NewGuid().ToString("N")[..8]}"))).FullName
        : Directory.CreateTempSubdirectory("cmaes-run-").FullName;

    private (string Name, byte[] Contents) Template(string path)
    {
        var file = new FileInfo(Path.GetFullPath(path, program.BaseFolder));
        return !file.Exists ? throw new FileNotFoundException($"There is no template '{file.FullName}'.", file.FullName)
            : file.Length > LargestTemplate ? throw new ArgumentException($"The template '{path}' is above 64 MB. Keep what never changes in another file.")
            : (file.Name, File.ReadAllBytes(file.FullName));
    }

    private string Executable(string name)
    {
        // Windows runs these through its shell, which would read a value as a command.
        if (OperatingSystem.IsWindows() && Path.GetExtension(name).ToUpperInvariant() is ".BAT" or ".CMD")
        {
            throw new ArgumentException($"'{name}' is a batch file, which only a shell can run. Give the program that it starts.");
        }

        return name == Path.GetFileName(name) ? name : Path.GetFullPath(name, program.BaseFolder);
    }

    // The program runs in another folder, where a script's or a data file's relative path would lead nowhere. A template's leads to its copy.
    private string Argument(string text)
    {
        if (text.Length == 0 || text.Contains('\0', StringComparison.Ordinal))
        {
            return text;
        }

        var path = Path.GetFullPath(text, program.BaseFolder);
        var isTemplate = program.Templates.Any(template => Path.GetFullPath(template, program.BaseFolder) == path || Path.GetFileName(template) == text);
        return isTemplate ? Path.GetFileName(path) : File.Exists(path) ? path : text;
    }
}
