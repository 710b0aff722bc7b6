using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Cmaes.Functional;

/// <summary>
/// Keeps a second writer from a file. The lock is on a file beside it, because on Unix one on the file itself would keep readers out too.
/// .NET goes on in silence where locks do not work, so that file also names its process, and then stands for as long as the process lives.
/// </summary>
internal static class WriterLock
{
    private const string Suffix = ".lock";
    private const string Locked = "locked";
    private const string Advice = "End that search, or give this one a journal of its own.";

    // A process's start time and a file's time come from different clocks.
    private static readonly TimeSpan ClockSlack = TimeSpan.FromSeconds(2);

    /// <summary>The lock, which ends with its handle or its process.</summary>
    /// <exception cref="StorageException">Another writer has it.</exception>
    public static SafeFileHandle Take(string target)
    {
        var path = FileNames.Stem(target, Suffix.Length) + Suffix;
        SafeFileHandle? claim = null;
        try
        {
            var mode = IsLeftOver(path) ? FileMode.OpenOrCreate : FileMode.CreateNew;
            claim = File.OpenHandle(path, mode, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose);
            var owner = Invariant($"{(KeepsOthersOut(path) ? Locked : "unlocked")}\n{Environment.MachineName}\n{Environment.ProcessId}\n");
            Disk.Writing(path, () => RandomAccess.Write(claim, Encoding.UTF8.GetBytes(owner), 0));
            return claim;
        }
        catch (IOException taken) when (claim is null && IsTaken(taken))
        {
            throw new StorageException(StorageFault.InUse, $"Another writer has it open. {Advice}", taken);
        }
        catch
        {
            claim?.Dispose();
            throw;
        }
    }

    /// <summary>Whether there is the lock file of a process that has ended. That of any other is an error.</summary>
    private static bool IsLeftOver(string path)
    {
        try
        {
            using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None));
            var locksWork = KeepsOthersOut(path);
            var hasEnded = reader.ReadToEnd().Split('\n') switch
            {
                [Locked, ..] when locksWork => true,
                [_, var machine, var process, ..] => machine == Environment.MachineName && !IsAlive(process, File.GetLastWriteTime(path)),
                _ => locksWork,
            };
            return hasEnded ? true : throw new StorageException(
                StorageFault.InUse,
                $"Another writer has it open, as far as can be told where file locks do not work. {Advice} If it has ended, delete '{path}'.");
        }
        catch (FileNotFoundException)
        {
            return false;
        }
    }

    private static bool KeepsOthersOut(string held)
    {
        try
        {
            File.OpenHandle(held, FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
            return false;
        }
        catch (IOException refused) when (IsTaken(refused))
        {
            return true;
        }
    }

    // A process that began after the claim only has the same number.
    private static bool IsAlive(string id, DateTime claimed)
    {
        try
        {
            using var process = Process.GetProcessById(int.Parse(id, CultureInfo.InvariantCulture));
            return process.StartTime <= claimed + ClockSlack;
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            return false;
        }
        catch (Exception error) when (error is Win32Exception or FormatException or OverflowException)
        {
            return true;
        }
    }

    // Windows's codes for a sharing violation and an existing file; EWOULDBLOCK on Linux and on macOS; EEXIST.
    private static bool IsTaken(IOException error) => error.HResult is unchecked((int)0x80070020) or unchecked((int)0x80070050) or 11 or 35 or 17;
}
