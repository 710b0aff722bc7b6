// "write FOLDER" leaves the checkpoint, journal and history of an interrupted search, for every strategy of the release's catalogue.
// "read FOLDER" prints what they hold and how the search goes on. Every later version must print what the release itself prints.
using Cmaes.Properties.Contract;

const int Seed = 11;

// A prime, so that it falls in the middle of a round.
const int Interruption = 131;
const int Budget = 250;

var folder = Directory.CreateDirectory(args[1]).FullName;
var searches = (from name in Catalogue.Strategies.Keys from n in new[] { 2, 7 } select (Name: $"{name}, n = {n}", Strategy: Catalogue.Make(name, n))).ToList();
foreach (var (name, strategy) in searches)
{
    var stem = Path.Combine(folder, name);
    if (args[0] == "write")
    {
        Write(strategy, stem);
    }
    else
    {
        Array.ForEach(Read(strategy, stem), line => Console.WriteLine($"{name}: {line}"));
    }
}

Console.WriteLine($"{searches.Count} checkpoints, journals and histories");

static void Write(Strategy strategy, string stem)
{
    using var plug = new CancellationTokenSource();
    using var journal = Journal.Open($"{stem}.jsonl", flushToDisk: false).ThrowIfFail();
    var (history, calls) = (new RunHistory(), 0);
    var evaluator = Evaluator.Serial(x =>
    {
        if (++calls == Interruption)
        {
            plug.Cancel();
        }

        return Patchy(x);
    });

    var states = strategy.Start(Seed).Evolve(evaluator.WithJournal(journal), cancellationToken: plug.Token);
    Checkpoint.Save(states.Record(history).ToResult(Stop.Evaluations(Budget)).State, $"{stem}.json");
    history.SaveCsv($"{stem}.csv");
}

static string[] Read(Strategy strategy, string stem)
{
    var loaded = Checkpoint.Load($"{stem}.json", strategy).ThrowIfFail();
    var entries = Journal.Read($"{stem}.jsonl").ThrowIfFail().ToList();
    var replayed = Journal.Replay($"{stem}.jsonl", strategy).ThrowIfFail().Last();
    var rows = RunHistory.LoadCsv($"{stem}.csv").ThrowIfFail().Rows;

    // A run that met a fault may take another path from here, so only the counts are printed.
    var calls = 0;
    using var journal = Journal.Open($"{stem}.jsonl", flushToDisk: false).ThrowIfFail();
    var counted = Evaluator.Serial(x =>
    {
        calls++;
        return Patchy(x);
    });
    var resumed = loaded.Evolve(counted.WithJournal(journal)).ToResult(Stop.Evaluations(Budget));

    return
    [
        $"checkpoint: {Counts(loaded)}, mean {Exact(loaded.Distribution.Mean)}, sigma {loaded.Distribution.Sigma:R}",
        $"replay: {Counts(replayed)}",
        $"goes on: {calls > 0}, evaluations paid twice: {entries.Count + calls - resumed.Evaluations}",
        .. entries.Select(entry => $"evaluation {entry.Evaluation}: {entry.Outcome.Value:R} at {Exact(entry.Point)}"),
        .. rows.Select(row => $"row: {row.Evaluations} evaluations, {row.Restarts} restarts, sigma {row.Sigma:R}, mean {Exact(row.Mean)}"),
    ];
}

static string Counts(State state) =>
    $"{state.Evaluations} evaluations, generation {state.Generation}, {state.Restarts} restarts, " +
    state.Best.Match(best => $"best {best.Value:R} at {Exact(best.Point)}", () => "no best");

static string Exact(IEnumerable<double> numbers) => string.Join(' ', numbers.Select(number => $"{number:R}"));

// Rugged, and with places where it fails.
static double Patchy(ReadOnlySpan<double> x) =>
    x[0] > 4.5 ? double.NaN : x[1] > 3.9 ? double.PositiveInfinity : x.ToArray().Sum(xi => xi * xi + 40 * (xi - Math.Round(xi)) * (xi - Math.Round(xi)));
