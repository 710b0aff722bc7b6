using System.CommandLine;

namespace Cmaes.Tool;

internal sealed class Init() : Verb("init", "Write a commented study file to edit")
{
    private const string Template = """
        # A study for cmaes. Edit it at any time: the search goes on from what its journal holds.
        version = 1

        # The program to tune, with its arguments. No shell reads them, and {name} stands for a variable's value.
        # The last line of its output is the value. To measure by hand with 'ask' and 'tell', delete this line.
        command = ["./model", "--rate", "{rate}", "--length", "{length}", "--count", "{count}", "--metal", "{metal}"]

        budget = 100          # the most evaluations; raise it to search on
        workers = 1           # how many run at a time
        goal = "minimize"     # or "maximize"

        # seed = 0
        # target = 0.01                  # stop at a value this good
        # noisy = true                   # the same settings give another value each time
        # constraints = ["stress"]       # further numbers after the value, each of which must be at most 0
        # timeout = 600                  # seconds, after which a run is ended and has failed
        # retries = 1                    # how often a failed run is tried again
        # failures_in_a_row = 20         # after so many, the search stops
        # input = "json"                 # the values also go to standard input, as one JSON object
        # output = "named"               # read lines like "value = 1.5" in place of the last line
        # templates = ["model.in"]       # files that are copied to each run's folder, with {name} filled in
        # keep = "runs"                  # keep each run's folder in this one

        [variables]
        rate = { log = [1e-6, 1e-1] }                       # each order of magnitude is searched alike
        length = { real = [0, 200], guess = 50 }            # any kind may have a guess, which is tried first
        count = { integer = [1, 8] }
        metal = { choice = ["steel", "brass", "zinc"] }
        # gauge = { real = [0.5, 3], step = 0.25 }
        # angle = { periodic = [0, 360] }
        # trees = { log_integer = [10, 5000] }
        # ohms = { ordered = [100, 220, 470, 1000] }        # a list in which neighbours are alike

        # For a trade-off, name two or three objectives in place of 'goal'. The program prints them in this order.
        # [objectives]
        # cost = "minimize"
        # life = "maximize"

        """;

    public override string[] Examples => ["cmaes init", "cmaes init oven.toml"];

    public override async Task<ExitCode> RunAsync(ParseResult given, Terminal terminal, CancellationToken token)
    {
        var path = PathOfStudy(given);
        if (Path.Exists(path))
        {
            throw new Refusal($"'{path}' exists. Give another name, or delete it.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        await File.WriteAllTextAsync(path, Template, CancellationToken.None);
        terminal.Answer($"Wrote {path}. Edit it, and then use 'cmaes run' or 'cmaes ask'.", new() { ["file"] = path });
        return ExitCode.Done;
    }
}
