namespace Cmaes.Functional;

/// <summary>Replaces a file so that a crash at any moment leaves either the old contents or the new.</summary>
internal static class AtomicFile
{
    private const string Suffix = ".saving";

    // A draft that has not grown for this long is a killed process's.
    private static readonly TimeSpan Abandoned = TimeSpan.FromMinutes(10);

    public static void Write(string path, Action<Stream> write)
    {
        var target = Stored.Target(path);
        var draft = $"{target}.{Guid.NewGuid():N}{Suffix}";
        Directory.CreateDirectory(Path.GetDirectoryName(target) ?? target);
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    KeepPermissions(target, stream);
                }

                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        }
        catch
        {
            Trying(() => File.Delete(draft));
            throw;
        }

        Trying(() => RemoveAbandonedDrafts(new(target)));
    }

    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    private static void KeepPermissions(string target, FileStream draft) =>
        Trying(() => File.SetUnixFileMode(draft.SafeFileHandle, File.GetUnixFileMode(target)));

    private static void RemoveAbandonedDrafts(FileInfo target)
    {
        foreach (var file in target.Directory!.EnumerateFiles($"*{Suffix}"))
        {
            var stem = Path.GetFileNameWithoutExtension(file.Name);
            var isDraft = Path.GetFileNameWithoutExtension(stem) == target.Name && Guid.TryParseExact(Path.GetExtension(stem).TrimStart('.'), "N", out _);
            if (isDraft && target.LastWriteTimeUtc - file.LastWriteTimeUtc > Abandoned)
            {
                file.Delete();
            }
        }
    }

    private static void Trying(Action chore)
    {
        try
        {
            chore();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // No chore is worth failing a save for, or hiding why one failed.
        }
    }
}
