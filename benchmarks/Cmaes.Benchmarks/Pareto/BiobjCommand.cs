using System.Globalization;
using System.Runtime.InteropServices;
using Cmaes.Benchmarks.Coco;

namespace Cmaes.Benchmarks.Pareto;

/// <summary>COCO's bbob-biobj. COCO's own observer measures the hypervolume of all evaluated points, and this reads its log.</summary>
internal static partial class BiobjCommand
{
    private const string Suite = "bbob-biobj";

    private const string Usage = """
        biobj --library PATH [options]
          --library     COCO's shared library, built from github.com/numbbo/coco-experiment
          --dimensions  a list such as 5,10 (5)
          --functions   a list such as 1-5,15 (all 55)
          --instances   a list from 1-15 (1-5)
          --budget      evaluations per dimension (1000)
          --size        the size of the front (11)
          --reference   true to give the search COCO's reference point, the nadir (true)
        """;

    private static readonly int[] Marks = [100, 1000, 10_000, 100_000];

    private static readonly double[] Targets =
        [.. Enumerable.Range(0, 51).Select(k => Math.Pow(10, -k / 10.0)), 0, .. Enumerable.Range(0, 6).Select(k => -Math.Pow(10, k / 5.0 - 5))];

    public static void Run(Arguments arguments)
    {
        arguments.Allowing("library", "dimensions", "functions", "instances", "budget", "size", "reference");
        Native.Load(arguments.Text("library") ?? throw new UsageException(Usage));
        int[] all = [.. Enumerable.Range(1, 55)];
        var functions = arguments.Numbers("functions", all, all);
        var instances = arguments.Numbers("instances", all[..5], all[..15]);
        var budget = arguments.One("budget", 1000) is >= 10 and <= 1_000_000 and var given ? given : throw new UsageException(Usage);
        var protocol = new Protocol(budget, arguments.One("size", 11), arguments.One("reference", true));
        int[] marks = [.. Marks.Where(mark => mark < budget), budget];
        Figures.Header(["share of targets", .. marks.Select(mark => $"{mark:N0} n")]);
        foreach (var n in arguments.Numbers("dimensions", [5], [2, 3, 5, 10, 20, 40]))
        {
            var logs = (from function in functions from instance in instances select protocol.Log(function, n, instance)).ToList();
            double Share(int mark) => logs.Average(log => Targets.Count(target => log.Any(row => row.Evaluations <= mark * n && row.Gap <= target)));
            Figures.Row([$"n = {n}", .. marks.Select(mark => $"{Share(mark) / Targets.Length:F3}")]);
        }
    }

    [LibraryImport("coco", EntryPoint = "coco_evaluate_function")]
    private static partial void Evaluate(nint problem, ReadOnlySpan<double> x, Span<double> values);

    [LibraryImport("coco", EntryPoint = "coco_problem_get_largest_fvalues_of_interest")]
    private static partial nint Nadir(nint problem);

    private sealed record Protocol(int Budget, int Size, bool GivesReference)
    {
        /// <summary>Each time that the gap to the best known hypervolume passed one of the observer's targets.</summary>
        public (long Evaluations, double Gap)[] Log(int function, int n, int instance)
        {
            var folder = Directory.CreateTempSubdirectory("biobj");
            try
            {
                var observer = Native.OpenObserver(Suite, $"outer_folder: {folder.FullName} result_folder: run log_nondominated: none");
                var suite = Native.OpenSuite(Suite, $"instances: {instance}", $"dimensions: {n} function_indices: {function}");
                var problem = Native.Observe(Native.OpenProblem(suite, (nuint)function, (nuint)n, (nuint)instance), observer);
                Search(problem, n, seed: 100 * function + instance);
                Native.FreeProblem(problem);
                Native.FreeSuite(suite);
                Native.FreeObserver(observer);
                return
                [
                    .. from line in File.ReadLines(folder.GetFiles("*.dat", SearchOption.AllDirectories).Single().FullName)
                       where !line.StartsWith('%')
                       let cells = line.Split('\t')
                       select (long.Parse(cells[0], CultureInfo.InvariantCulture), double.Parse(cells[1], CultureInfo.InvariantCulture)),
                ];
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        }

        private void Search(nint problem, int n, int seed)
        {
            var (values, nadir) = (new double[2], new double[2]);
            Marshal.Copy(Nadir(problem), nadir, 0, 2);
            var region = new Region(Vec.Filled(n, -4), Vec.Filled(n, 4));
            Cma.Full(region.Draw(RandomKey.FromSeed(seed).For("start"), region.Lower), 2)
                .WithStartRegion(region.Lower, region.Upper)
                .Pareto(Size, GivesReference ? nadir : default(Vec))
                .Minimize(Objectives, Stop.Evaluations((long)Budget * n), seed);

            Vec Objectives(ReadOnlySpan<double> x)
            {
                Evaluate(problem, x, values);
                return values;
            }
        }
    }
}
