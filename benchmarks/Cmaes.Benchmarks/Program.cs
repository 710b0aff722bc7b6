using Cmaes.Benchmarks;
using Cmaes.Benchmarks.Auto;
using Cmaes.Benchmarks.Coco;
using Cmaes.Benchmarks.Constraints;
using Cmaes.Benchmarks.Nist;
using Cmaes.Benchmarks.Noise;
using Cmaes.Benchmarks.Pareto;
using Cmaes.Benchmarks.Spaces;

Command[] commands =
[
    new("speed", "time and allocation per evaluation", SpeedCommand.Run),
    new("to-target", "time to solve the ellipsoid", TargetCommand.Run),
    new("stack", "what bounds and a full stack of combinators add", SpeedCommand.Stack),
    new("growth", "the time of spaces, streams and fronts as a run grows long", GrowthCommand.Run),
    new("first-call", "the latency of a process's first searches", TargetCommand.FirstCall),
    new("counts", "evaluations to 1e-10 beside pycma's, and restarts on Rastrigin", CountsCommand.Run),
    new("large-scale", "the experiments of the limited-memory paper", LargeScaleCommand.Run),
    new("footprint", "time and peak memory of one large run", MemoryProbe.Run),
    new("parallel", "the speed-up of a parallel evaluator on a CPU-bound objective", ParallelCommand.Run),
    new("storage", "the time and size of checkpoints and journal records", StorageCommand.Run),
    new("streaming", "waiting and streaming with uneven times, in simulated time", StreamingCommand.Run),
    new("models", "evaluations to 1e-10 by strategy and kind of function", ModelsCommand.Run),
    new("coco", "the share of targets reached on a suite of COCO", CocoCommand.Run),
    new("curves", "the plot of what coco --curves wrote", CurvesCommand.Run),
    new("coco-constrained", "bbob-constrained by COCO's own protocol", CocoProtocolCommand.Run),
    new("cec2006", "the constrained problems of CEC 2006", CecCommand.Run),
    new("noise", "the true value of the answer under several kinds of noise", NoiseCommand.Run),
    new("coco-noisy", "bbob-noisy, scored on the values without noise", CocoNoisyCommand.Run),
    new("fronts", "several objectives on problems with known fronts", FrontsCommand.Run),
    new("biobj", "the share of targets reached on bbob-biobj", BiobjCommand.Run),
    new("nist", "NIST's nonlinear regression problems", NistCommand.Run),
    new("collections", "evaluations on smooth, kinked and stepped problems, beside another search's", AutoCommands.Collections),
    new("auto-large", "Auto on the ellipsoid and the scaled cigar in many variables", AutoCommands.Large),
    new("auto-time", "Auto's own time for an evaluation", AutoCommands.Time),
    new("surrogate", "the surrogate's own time for a round", SurrogateCommand.Run),
    new("spaces", "evaluations on mixed, periodic and categorical problems", SpacesCommand.Run),
    new("space-speed", "what a space costs in a long vector", SpaceSpeedCommand.Run),
];

if (commands.FirstOrDefault(command => command.Name == args.FirstOrDefault()) is not { } chosen)
{
    Console.Error.WriteLine("Usage: Cmaes.Benchmarks <command> [--option value]...   A list is written with commas.");
    Array.ForEach(commands, command => Console.Error.WriteLine($"  {command.Name,-12} {command.Summary}"));
    return 2;
}

try
{
    chosen.Run(new Arguments(args[1..]));
    return 0;
}
catch (UsageException wrong)
{
    Console.Error.WriteLine(wrong.Message);
    return 2;
}

internal sealed record Command(string Name, string Summary, Action<Arguments> Run);
