namespace Cmaes.Functional;

/// <summary>Replaces a file so that a crash at any moment leaves either the old contents or the new.</summary>
internal static class AtomicFile
{
    private const string Suffix = ".saving";

    // In milliseconds. The pauses between tries double, and come to 1.3 s.
    private const int FirstPause = 10;
    private const int LastPause = 640;

    // A draft that has not grown for this long is a killed process's.
    private static readonly TimeSpan Abandoned = TimeSpan.FromMinutes(10);

    public static void Write(string path, Action<Stream> write)
    {
        var target = FileNames.Target(path);
        var ending = $".{Guid.NewGuid():N}{Suffix}";
        var stem = FileNames.Stem(target, ending.Length);
        var draft = stem + ending;
        Disk.MakeFolderOf(target);
        try
        {
            Disk.Writing(target, () => WriteDraft(draft, target, write));
            Replace(draft, target);
        }
        catch
        {
            Disk.Trying(() => File.Delete(draft));
            throw;
        }

        Disk.FlushFolderOf(target);
        Disk.Trying(() => RemoveAbandonedDrafts(new(target), Path.GetFileName(stem)));
    }

    private static void WriteDraft(string draft, string target, Action<Stream> write)
    {
        using var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None);
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            KeepPermissions(target, stream);
        }

        write(stream);
        stream.Flush();
        Disk.Flush(stream.SafeFileHandle, target);
    }

    // Windows and its network shares refuse to replace a file while a reader or a virus scanner has it open.
    private static void Replace(string draft, string target)
    {
        for (var pause = FirstPause; ; pause *= 2)
        {
            try
            {
                File.Move(draft, target, overwrite: true);
                return;
            }
            catch (Exception error) when (Disk.IsRefusal(error) && pause <= LastPause && File.Exists(target))
            {
                Thread.Sleep(pause);
            }
        }
    }

    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    private static void KeepPermissions(string target, FileStream draft) =>
        Disk.Trying(() => File.SetUnixFileMode(draft.SafeFileHandle, File.GetUnixFileMode(target)));

    private static void RemoveAbandonedDrafts(FileInfo target, string stem)
    {
        foreach (var file in target.Directory!.EnumerateFiles($"*{Suffix}"))
        {
            var name = Path.GetFileNameWithoutExtension(file.Name);
            var isDraft = Path.GetFileNameWithoutExtension(name) == stem && Guid.TryParseExact(Path.GetExtension(name).TrimStart('.'), "N", out _);
            if (isDraft && target.LastWriteTimeUtc - file.LastWriteTimeUtc > Abandoned)
            {
                file.Delete();
            }
        }
    }
}
