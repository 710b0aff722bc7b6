namespace Cmaes.Benchmarks.Coco;

/// <summary>The share of the targets that a search reaches on one of COCO's suites.</summary>
internal static class CocoCommand
{
    private static string Usage => $"""
        coco --library PATH [options]
          --library     COCO's shared library, built from github.com/numbbo/coco-experiment
          --suite       {string.Join(", ", Suite.All.Select(suite => suite.Name))} (bbob)
          --strategies  a list such as Full.Bipop,DiagonalDecoding.Ipop (Recommended.Ipop)
          --dimensions  a list such as 5,10,20 (5)
          --functions   a list such as 1-5,15 (all)
          --instances   a list (1-5)
          --seeds       a list such as 1-10 (1)
          --budget      evaluations per dimension (1000)
          --sigma-times a factor on the protocol's σ (1)
          --by          group or function (group)
          --observe     a folder for COCO's own output, which cocopp reads
          --curves      a CSV file to append the share at each budget to
        """;

    public static void Run(Arguments arguments)
    {
        arguments.Allowing(
            "library", "suite", "strategies", "dimensions", "functions", "instances", "seeds", "budget", "sigma-times", "by", "observe", "curves");
        var suite = Suite.All.FirstOrDefault(known => known.Name == arguments.One("suite", "bbob")) ?? throw new UsageException(Usage);
        var factor = arguments.One("sigma-times", 1.0) is >= 1e-100 and <= 1e100 and var given ? given : throw new UsageException(Usage);
        var contenders = arguments.Many("strategies", "Recommended.Ipop").Select(name => Contender.Parse(name).WithSigmaTimes(factor)).ToList();
        var dimensions = arguments.Numbers("dimensions", [5], suite.Dimensions);
        var functions = arguments.Numbers("functions", suite.Functions, suite.Functions);
        var (instances, seeds) = (arguments.Numbers("instances", [1, 2, 3, 4, 5]), arguments.Numbers("seeds", [1]));
        var budget = arguments.Numbers("budget", [1000]) is [var only] ? only : throw new UsageException(Usage);
        var groups = arguments.One("by", "group") switch
        {
            "group" => suite.Groups,
            "function" => [.. functions.Select(function => new Group($"f{function}", [function]))],
            _ => throw new UsageException(Usage),
        };

        Native.Load(arguments.Text("library") ?? throw new UsageException(Usage));
        foreach (var contender in contenders)
        {
            using var observer = arguments.Text("observe") is { } folder ? Observer.Open(folder, contender.Name) : null;
            foreach (var n in dimensions)
            {
                List<Runtimes> trials =
                [
                    .. from function in functions
                       from seed in seeds
                       from instance in instances
                       select Trial.Run(suite, contender, function, n, instance, seed, budget, observer?.Handle ?? 0),
                ];
                Console.WriteLine($"\n{contender.Name} on {suite.Name}, n = {n}, {instances.Count} instances, {seeds.Count} seeds");
                Shares.Print(trials, groups, budget);
                if (arguments.Text("curves") is { } file)
                {
                    Curve.Of(contender.Name, n, trials, budget).AppendTo(file);
                }
            }

            if (observer is not null)
            {
                Console.WriteLine($"\nCOCO's output is in {observer.Folder}");
            }
        }
    }
}
