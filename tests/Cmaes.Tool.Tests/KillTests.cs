using System.Diagnostics;

namespace Cmaes.Tool.Tests;

public sealed class KillTests : IDisposable
{
    private const int Workers = 3;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Bench bench = new("");

    public KillTests()
    {
        const string Script = """
            echo "$2 $3" >> "$1/calls"
            sleep 0.0$(($$ % 5))
            awk -v x="$2" -v y="$3" 'BEGIN { printf "%.15g\n", (1 - x)^2 + 100 * (y - x * x)^2 }'
            """;
        var command = bench.Script(Script, "{x}", "{y}");
        bench.Edit($"{command}budget = 100000\nworkers = {Workers}\nkeep = 'runs'\n[variables]\nx.real = [-3, 4]\ny.real = [-3, 4]");
    }

    public void Dispose() => bench.Dispose();

    [UnixFact]
    public async Task Twenty_kills_repeat_no_finished_run()
    {
        const int Kills = 20;
        List<(string[] Finished, int Calls)> moments = [];
        for (var kill = 0; kill < Kills; kill++)
        {
            using var tool = await StartedUntil(calls: bench.Lines("calls").Length + 1 + kill % 7);
            tool.Kill(entireProcessTree: true);
            await tool.WaitForExitAsync();
            moments.Add((await Finished(), bench.Lines("calls").Length));
        }

        var budget = moments[^1].Finished.Length + 10;
        bench.Edit("100000", $"{budget}");
        Assert.Equal(budget, (await bench.Done("run", "--json")).Count("evaluations"));

        var calls = bench.Lines("calls");
        var finished = await Finished();
        Assert.All(moments, moment => Assert.Empty(calls[moment.Calls..].Intersect(moment.Finished)));
        Assert.All(moments, moment => Assert.Empty(moment.Finished.Except(finished)));
        Assert.Equal(calls.Distinct().Order(), finished.Order());

        // Only what a kill caught under way is started again.
        Assert.InRange(calls.Length - budget, 1, Kills * Workers);
    }

    [UnixFact]
    public async Task A_signal_ends_the_run_with_its_result()
    {
        // Not SIGINT, which a process in the background is born to ignore. The tool treats both alike.
        using var tool = await StartedUntil(calls: 10);
        using var signal = Process.Start("sh", ["-c", $"kill -TERM {tool.Id}"]);
        var output = await tool.StandardOutput.ReadToEndAsync().WaitAsync(Patience);
        await tool.WaitForExitAsync();

        var reply = new Reply(tool.ExitCode, output, "");
        Assert.Equal((130, "interrupted", 0), (reply.Code, (string?)reply.Json["reason"], reply.Count("failures")));
        Assert.Equal(reply.Count("evaluations"), (await Finished()).Length);
    }

    private async Task<string[]> Finished() => [.. (await bench.Done("show", "--csv")).Rows.Select(row => $"{row[1]} {row[2]}")];

    private async Task<Process> StartedUntil(int calls)
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string[] arguments = [typeof(CommandLine).Assembly.Location, "run", bench.Study, "--quiet", "--json"];
        var tool = Process.Start(new ProcessStartInfo(host, arguments) { RedirectStandardOutput = true })!;
        var clock = Stopwatch.StartNew();
        while (bench.Lines("calls").Length < calls)
        {
            if (tool.HasExited || clock.Elapsed > Patience)
            {
                tool.Kill(entireProcessTree: true);
                Assert.Fail($"The tool made no progress: {await tool.StandardOutput.ReadToEndAsync()}");
            }

            await Task.Delay(10);
        }

        return tool;
    }
}
