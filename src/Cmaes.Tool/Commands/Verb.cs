using System.CommandLine;
using System.Globalization;

namespace Cmaes.Tool;

/// <summary>A command on one study file.</summary>
internal abstract class Verb : Command
{
    protected const string UsualStudy = "study.toml";

    private readonly Argument<string> study = new("study") { Description = "The study file" };

    protected Verb(string name, string description, bool assumesStudy = true)
        : base(name, description)
    {
        study.DefaultValueFactory = assumesStudy ? _ => UsualStudy : null;
        study.Validators.Add(given =>
        {
            if (given.Tokens.Any(token => IsOption(token.Value)))
            {
                given.AddError("An option is unknown.");
            }
        });
        Add(study);
    }

    public abstract string[] Examples { get; }

    public static bool IsOption(string word) =>
        word.StartsWith("--", StringComparison.Ordinal) && !word.Contains('=', StringComparison.Ordinal);

    public abstract Task<ExitCode> RunAsync(ParseResult given, Terminal terminal, CancellationToken token);

    protected string PathOfStudy(ParseResult given) => given.GetRequiredValue(study);

    protected StudyFile ReadStudy(ParseResult given) => StudyReader.Read(PathOfStudy(given));

    protected Option<T> AddOption<T>(string name, string description, string? valueName = null)
    {
        var option = new Option<T>(name) { Description = description, HelpName = valueName };
        Add(option);
        return option;
    }

    protected Option<int?> AddCount(string name, string description, int most)
    {
        var option = AddOption<int?>(name, description, "n");
        option.CustomParser = given =>
        {
            if (!int.TryParse(given.Tokens[0].Value, CultureInfo.InvariantCulture, out var count) || count < 1 || count > most)
            {
                given.AddError($"{name} must be a whole number from 1 to {most}.");
            }

            return count;
        };
        return option;
    }

    protected Option<char?> AddDecimalMark(string description)
    {
        var option = AddOption<char?>("--decimal", description, "point|comma");
        option.CustomParser = given =>
        {
            if (given.Tokens[0].Value is not ("point" or "comma"))
            {
                given.AddError("--decimal must be point or comma.");
            }

            return given.Tokens[0].Value == "comma" ? ',' : '.';
        };
        return option;
    }
}
