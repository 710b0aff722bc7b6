using static Cmaes.Benchmarks.ParallelCommand;

namespace Cmaes.Benchmarks;

/// <summary>What checkpoints and journal records cost, in the folder for temporary files. Each time is the median of five.</summary>
internal static class StorageCommand
{
    public static void Run(Arguments arguments)
    {
        arguments.Allowing("full", "separable");
        var folder = Directory.CreateTempSubdirectory("cmaes-").FullName;
        try
        {
            Array.ForEach(arguments.Many("full", 10, 1000), n => Checkpoints(Cma.Full(Vec.Filled(n, 3), 1), Path.Combine(folder, "run.json")));
            Array.ForEach(arguments.Many("separable", 1_000_000), n => Checkpoints(Cma.Separable(Vec.Filled(n, 3), 1), Path.Combine(folder, "run.json")));
            Array.ForEach([true, false], flushToDisk => Records(flushToDisk, Path.Combine(folder, "run.jsonl")));
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static void Checkpoints(Strategy strategy, string path)
    {
        var state = strategy.Minimize(x => x[0], Stop.Generations(3)).State;
        var (save, load) = (Median(() => Checkpoint.Save(state, path)), Median(() => Checkpoint.Load(path, strategy).ThrowIfFail()));
        Console.WriteLine(
            $"checkpoint of {strategy.Name}, n = {strategy.Dimension}: {new FileInfo(path).Length / 1e3:N0} kB, save {1e3 * save:F1} ms, load {1e3 * load:F1} ms");
    }

    private static void Records(bool flushToDisk, string path)
    {
        var (strategy, records) = (Cma.Full(Vec.Filled(10, 3), 1).EndingWhen(Stop.Never), flushToDisk ? 500 : 20_000);
        var seconds = Median(() =>
        {
            File.Delete(path);
            using var journal = Journal.Open(path, flushToDisk).ThrowIfFail();
            strategy.Minimize(Evaluator.Serial(x => Math.Abs(x[0] - x[1] * x[2])).WithJournal(journal), Stop.Evaluations(records));
        });
        Console.WriteLine($"journal record, n = 10, flushToDisk = {flushToDisk}: {new FileInfo(path).Length / records} bytes, {1e6 * seconds / records:F0} µs");
    }
}
