using System.Diagnostics;

namespace Cmaes.Benchmarks;

/// <summary>Times Debian's python3-cmaes on the same problem, where it is installed.</summary>
internal static class DebianPeer
{
    private const string Python = "/usr/bin/python3";

    public static bool IsInstalled() => File.Exists(Python) && Run("-c", "import cmaes") is not null;

    public static string Time(string strategy, int n) => (strategy, n) switch
    {
        ("Full", <= 200) or ("Separable", <= 10_000) => Run(Path.Combine(AppContext.BaseDirectory, "Speed", "debian_cmaes.py"), strategy, $"{n}") ?? "failed",
        _ => "",
    };

    private static string? Run(params string[] arguments)
    {
        var start = new ProcessStartInfo(Python, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["OPENBLAS_NUM_THREADS"] = "1";
        using var process = Process.Start(start)!;
        process.BeginErrorReadLine();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output.Trim() : null;
    }
}
