using Cmaes.Benchmarks.Coco;
using CurveFit;

namespace Cmaes.Benchmarks.Nist;

/// <summary>NIST's nonlinear regression problems from both starts, with standard deviations of 0.3 |start| and 100,000 evaluations a search.</summary>
internal static class NistCommand
{
    private const int Budget = 100_000;

    private const string Usage = """
        nist --data FOLDER [options]
          --data        a folder of NIST StRD files, from www.itl.nist.gov/div898/strd/nls/nls_main.shtml
          --strategies  a list such as Full.Ipop (Recommended.Ipop)
          --seeds       a list (1-3)
        """;

    public static void Run(Arguments arguments)
    {
        arguments.Allowing("data", "strategies", "seeds");
        var contenders = arguments.Many("strategies", "Recommended.Ipop").Select(Contender.Parse).ToList();
        var seeds = arguments.Numbers("seeds", [1, 2, 3]);
        var datasets = arguments.Text("data") is { } folder && Directory.Exists(folder) && Directory.GetFiles(folder, "*.dat") is [_, ..] files
            ? files.Order().Select(Read).ToList()
            : throw new UsageException(Usage);

        foreach (var contender in contenders)
        {
            Figures.Header(contender.Name, "far start: solved, median evaluations", "near start");
            var all = new List<Result>();
            foreach (var dataset in datasets)
            {
                var results = dataset.Starts.Select(start => seeds.Select(seed => Fit(contender, dataset, start, seed)).ToList()).ToList();
                Figures.Row([dataset.Name, .. results.Select(Summary)]);
                all.AddRange(results.SelectMany(runs => runs));
            }

            Console.WriteLine($"\nIn all: {Summary(all)}");
        }
    }

    private static NistDataset Read(string file)
    {
        try
        {
            return NistDataset.Read(file);
        }
        catch (InvalidDataException wrong)
        {
            throw new UsageException($"{file}: {wrong.Message}");
        }
    }

    private static Result Fit(Contender contender, NistDataset dataset, Vec start, int seed) => contender
        .Around(contender.Core(start, 0.3).WithScales(start.Map(Math.Abs)))
        .Minimize(dataset.ResidualSumOfSquares, Stop.Target(dataset.Target) | Stop.Evaluations(Budget), seed);

    private static string Summary(List<Result> results) =>
        results.Where(result => result.Reason.Kind == StopKind.Target).Select(result => (double)result.Evaluations).ToList() is [_, ..] solved
            ? $"{solved.Count} of {results.Count}, {Figures.Median(solved):N0}"
            : $"0 of {results.Count}";
}
