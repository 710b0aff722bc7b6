using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Cmaes.Functional;

/// <summary>One run of a program, from its start until nothing of it is left.</summary>
internal static class ProcessRun
{
    // The exit codes of a program that Ctrl+C ended, on Unix and on Windows.
    private const int Interrupted = 130;
    private const int InterruptedOnWindows = unchecked((int)0xC000013A);

    // How long to wait for what should come at once. A process that the program left behind may hold its streams open for ever.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    /// <summary>The exit code, or null if the token ended the run, and the ends of both streams.</summary>
    /// <exception cref="ProcessFailedException">The program cannot be started.</exception>
    public static async Task<(int? ExitCode, ProcessOutput Output)> RunAsync(string[] command, string folder, byte[] input, CancellationToken token)
    {
        using var process = Start(command, folder);
        using var streams = new CancellationTokenSource();
        var output = new StreamTail(process.StandardOutput.BaseStream, streams.Token);
        var errors = new StreamTail(process.StandardError.BaseStream, streams.Token);
        var feeding = FeedAsync(process.StandardInput.BaseStream, input, streams.Token);

        var exitCode = await ExitAsync(process, token).ConfigureAwait(false);
        await Briefly(Task.WhenAll(output.Drained, errors.Drained));
        await streams.CancelAsync().ConfigureAwait(false);
        await Briefly(feeding);
        return (exitCode, new(output.ToString(), errors.ToString(), folder));
    }

    private static async Task<int?> ExitAsync(Process process, CancellationToken token)
    {
        await process.WaitForExitAsync(token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!process.HasExited)
        {
            Kill(process);
            await Briefly(process.WaitForExitAsync(CancellationToken.None));
            return null;
        }

        // Ctrl+C reaches the program too, and maybe sooner than the token. Such a failure says nothing about the point.
        if (process.ExitCode is Interrupted or InterruptedOnWindows)
        {
            await Task.Delay(Grace, token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return process.ExitCode == 0 || !token.IsCancellationRequested ? process.ExitCode : null;
    }

    private static ConfiguredTaskAwaitable Briefly(Task task) => task.WaitAsync(Grace).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private static Process Start(string[] command, string folder)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
        };
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception refused)
        {
            var why = new Win32Exception(refused.NativeErrorCode).Message;
            throw new ProcessFailedException($"The program '{command[0]}' cannot be started: {why}. Check its path, and that it is executable.");
        }
    }

    private static async Task FeedAsync(Stream stream, byte[] input, CancellationToken token)
    {
        try
        {
            await using var closing = stream.ConfigureAwait(false);
            await stream.WriteAsync(input, token).ConfigureAwait(false);
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            // A program need not read its input.
        }
    }

    private static void Kill(Process process)
    {
        try
        {
            process.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is AggregateException or InvalidOperationException or Win32Exception)
        {
            // A part has ended by itself, or is another user's.
        }
    }
}
