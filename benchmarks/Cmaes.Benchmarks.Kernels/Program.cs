using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Cmaes.Benchmarks.Kernels;

if (args is ["--table", .. var prefixes])
{
    Table.Print(prefixes);
}
else
{
    var config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
    BenchmarkRunner.Run<KernelBenchmarks>(config, args);
}
