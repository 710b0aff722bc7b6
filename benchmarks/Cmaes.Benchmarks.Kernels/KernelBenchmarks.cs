using BenchmarkDotNet.Attributes;

namespace Cmaes.Benchmarks.Kernels;

[MemoryDiagnoser]
public class KernelBenchmarks
{
    private Action _call = () => { };

    public static IEnumerable<string> Names => Workload.All.Select(workload => workload.Name);

    [ParamsSource(nameof(Names))]
    public string Kernel { get; set; } = "";

    [GlobalSetup]
    public void Prepare() => _call = Workload.All.Single(workload => workload.Name == Kernel).Prepare();

    [Benchmark]
    public void Call() => _call();
}
