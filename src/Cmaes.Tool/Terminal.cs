using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Cmaes.Tool;

/// <summary>Where a command talks. Results go to the output, as text or as one JSON object, and all else to the error stream.</summary>
internal sealed partial record Terminal(TextWriter Output, TextWriter Errors, Func<Stream> Input)
{
    private static readonly JsonSerializerOptions Style = new() { Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    public bool WantsJson { get; init; }

    public void Answer(string text, JsonObject json) => Output.WriteLine(WantsJson ? json.ToJsonString(Style) : Printable(text));

    public void Note(string text) => Errors.WriteLine(Printable(text));

    public ExitCode Refuse(string message, ExitCode code)
    {
        Note(message);
        if (WantsJson)
        {
            Answer(message, new() { ["error"] = message });
        }

        return code;
    }

    public ConsoleProgress Progress() => ReferenceEquals(Errors, Console.Error) ? new() : new(Errors);

    // A program's error output or a sheet's cell must not steer the terminal.
    private static string Printable(string text) => Control().Replace(text.ReplaceLineEndings("\n"), " ").ReplaceLineEndings();

    [GeneratedRegex(@"[\p{Cc}-[\n]]")]
    private static partial Regex Control();
}
