using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Cmaes.Functional;

/// <summary>
/// Writes that are on the disk or have thrown. On Unix, .NET 10 ignores a failed <c>fsync</c> and cannot open a folder, so this calls the C library.
/// </summary>
internal static partial class Disk
{
    // The values of errno.
    private const int Interrupted = 4;
    private const int Denied = 13;
    private const int Invalid = 22;

    private static int Unsupported => OperatingSystem.IsLinux() ? 95 : 45;

    /// <exception cref="IOException">The system cannot confirm that the file's contents are stored.</exception>
    public static void Flush(SafeFileHandle file, string path)
    {
        var error = OperatingSystem.IsWindows() ? 0 : Sync(file);
        if (error != 0)
        {
            throw Unflushed(path, error);
        }

        // Elsewhere .NET asks for more than fsync does: the drive's own cache is emptied too.
        if (!OperatingSystem.IsLinux())
        {
            RandomAccess.FlushToDisk(file);
        }
    }

    /// <summary>Stores the folder's list of names, without which a new or renamed file can vanish in a power cut.</summary>
    public static void FlushFolderOf(string path)
    {
        if (OperatingSystem.IsWindows() || Path.GetDirectoryName(path) is not { } folder)
        {
            return;
        }

        var descriptor = Open(folder, flags: 0);
        var error = descriptor < 0 ? Marshal.GetLastPInvokeError() : 0;
        if (descriptor >= 0)
        {
            using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
            error = Sync(handle);
        }

        // A folder may be writable but not readable, and some file systems do not flush folders at all.
        if (error is not (0 or Denied or Invalid) && error != Unsupported)
        {
            throw Unflushed(folder, error);
        }
    }

    /// <summary>Makes the missing folders above a file, each stored in its parent.</summary>
    public static void MakeFolderOf(string path)
    {
        if (Path.GetDirectoryName(path) is { } folder && !Directory.Exists(folder))
        {
            MakeFolderOf(folder);
            Directory.CreateDirectory(folder);
            FlushFolderOf(folder);
        }
    }

    /// <summary>Runs a write. .NET reports a limit on the size of files as a wrong argument.</summary>
    public static void Writing(string path, Action write)
    {
        try
        {
            write();
        }
        catch (ArgumentOutOfRangeException tooLarge)
        {
            throw new IOException($"'{path}' would pass the largest file size that the system allows. Raise that limit.", tooLarge);
        }
    }

    /// <summary>Does a chore that is not worth failing a write for, or hiding why one failed.</summary>
    public static void Trying(Action chore)
    {
        try
        {
            chore();
        }
        catch (Exception error) when (IsRefusal(error))
        {
            // See the summary.
        }
    }

    public static bool IsRefusal(Exception error) => error is IOException or UnauthorizedAccessException;

    private static int Sync(SafeFileHandle file)
    {
        int error;
        do
        {
            error = FSync(file) == 0 ? 0 : Marshal.GetLastPInvokeError();
        }
        while (error == Interrupted);

        return error;
    }

    private static IOException Unflushed(string path, int error) =>
        new($"'{path}' could not be flushed to the disk: {Marshal.GetPInvokeErrorMessage(error)}. Check the disk and its free space.", error);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int FSync(SafeFileHandle file);

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);
}
