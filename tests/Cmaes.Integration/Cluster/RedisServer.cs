using System.Diagnostics;

namespace Cmaes.Integration.Cluster;

/// <summary>A Redis server of the test's own, on a free loopback port, which stores nothing on disk.</summary>
internal sealed class RedisServer : IDisposable
{
    private readonly int port = Loopback.FreePort();
    private readonly Process process;

    private RedisServer() => process = Process.Start(
        new ProcessStartInfo(
            Binary ?? throw new FileNotFoundException("redis-server is not on PATH, and CI requires it."),
            ["--bind", "127.0.0.1", "--port", $"{port}", "--save", ""])
        {
            RedirectStandardOutput = true,
        })!;

    public static string? Binary { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "redis-server.exe" : "redis-server"))
        .FirstOrDefault(File.Exists);

    public string Address => $"127.0.0.1:{port},connectTimeout=60000,asyncTimeout=60000,syncTimeout=60000";

    public static async Task<RedisServer> StartAsync()
    {
        var (server, log) = (new RedisServer(), "");
        while (await server.process.StandardOutput.ReadLineAsync().WaitAsync(Loopback.Eventually) is { } line)
        {
            log += line + "\n";
            if (line.Contains("Ready to accept connections", StringComparison.Ordinal))
            {
                return server;
            }
        }

        server.Dispose();
        throw new InvalidOperationException($"redis-server ended at its start:\n{log}");
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}

/// <summary>A test that starts redis-server. It is skipped where that is missing, except in CI, where it then fails.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class RedisFactAttribute : FactAttribute
{
    public RedisFactAttribute(bool needsSignals = false) => Skip =
        needsSignals && OperatingSystem.IsWindows() ? "It needs Unix signals."
        : RedisServer.Binary is null && Environment.GetEnvironmentVariable("CI") != "true" ? "redis-server is not on PATH."
        : null;
}
