using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Globalization;

namespace Cmaes.Tool;

/// <summary>Parses the arguments, runs a verb, and turns each expected failure into a message and an exit code.</summary>
internal static class CommandLine
{
    private const string Overview = """
        Examples:
          cmaes init                      write study.toml, to edit
          cmaes run study.toml            search; after Ctrl+C the same command goes on
          cmaes show study.toml --json    the best so far, also during a run
          cmaes ask study.toml --count 8 --out monday.csv
          cmaes tell study.toml monday.csv

        Exit codes:
          0    done
          1    no result: nothing succeeded or was feasible, or the program keeps failing
          2    a mistake in the arguments, the study or a sheet
          3    a file cannot be used, such as a journal that another run has open
          130  interrupted
        """;

    // Time to end the programs under way after Ctrl+C.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken token)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var json = new Option<bool>("--json") { Description = "Print the result as one JSON object", Recursive = true };
        var root =
            new Command("cmaes", "Tunes a program, or an experiment that you measure by hand, with CMA-ES.") { json, new VersionOption() };
        var help = new HelpOption();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        root.Add(help);
        foreach (var verb in (Verb[])[new Init(), new Run(), new Show(), new Plot(), new Ask(), new Tell()])
        {
            verb.SetAction(
                async (parsed, stop) => (int)await Attempt(verb, parsed, terminal with { WantsJson = parsed.GetValue(json) }, stop));
            root.Add(verb);
        }

        // A file's name may begin with @.
        var parsed = root.Parse(arguments is [] ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
        {
            return (int)(terminal with { WantsJson = arguments.Contains(json.Name) }).Refuse(Mistakes(parsed), ExitCode.BadInput);
        }

        return await parsed.InvokeAsync(
            new() { Output = terminal.Output, Error = terminal.Errors, ProcessTerminationTimeout = Patience }, token);
    }

    private static string Mistakes(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string[] words = [.. command.Subcommands.Select(verb => verb.Name), .. command.Options.Select(option => option.Name), "--json"];
        var unknown = parsed.UnmatchedTokens.Concat(parsed.Tokens.Select(token => token.Value).Where(Verb.IsOption).Except(words))
            .ToList();
        var mistake = (unknown.Find(Verb.IsOption) ?? unknown.FirstOrDefault()) is { } word
            ? $"{Refusal.Quote(word)} is not expected here. {Spelling.Suggest(word, [.. words.Distinct()])}"
            : string.Join('\n', parsed.Errors.Select(error => error.Message));
        return $"{mistake}\nSee 'cmaes {(command is Verb ? $"{command.Name} " : "")}--help'.";
    }

    private static async Task<ExitCode> Attempt(Verb verb, ParseResult parsed, Terminal terminal, CancellationToken token)
    {
        try
        {
            return await verb.RunAsync(parsed, terminal, token);
        }
        catch (Refusal refusal)
        {
            return terminal.Refuse(refusal.Message, refusal.Code);
        }
        catch (ArgumentException refused)
        {
            return terminal.Refuse(refused.Plain(), ExitCode.BadInput);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return terminal.Refuse(error.Message, ExitCode.BadFile);
        }
    }

    private sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var code = usual.Invoke(parseResult);
            var more = parseResult.CommandResult.Command is Verb verb ? $"Examples:\n  {string.Join("\n  ", verb.Examples)}" : Overview;
            parseResult.InvocationConfiguration.Output.WriteLine(more.ReplaceLineEndings());
            return code;
        }
    }
}
