using System.Text;

namespace Cmaes.Functional;

/// <summary>Where a path leads, and what the files beside it are called.</summary>
internal static class FileNames
{
    // The limits of Linux, which no common system is below.
    private const int LongestName = 255;
    private const int MostLinks = 40;

    /// <summary>The file that opening the path reaches, so that a link is neither replaced nor locked in its stead. It need not exist.</summary>
    public static string Target(string path)
    {
        var links = 0;
        return Follow("", Path.GetFullPath(path), ref links);
    }

    /// <summary>The target's name, or its checksum where a suffix of so many bytes would not fit behind it.</summary>
    public static string Stem(string target, int suffix)
    {
        var name = Encoding.UTF8.GetBytes(Path.GetFileName(target));
        return name.Length + suffix <= LongestName ? target : Path.Join(Path.GetDirectoryName(target), default(Checksum).Add(name).ToString());
    }

    // A ".." in a link leaves the folder that the link really lies in, so the parts are followed one by one.
    private static string Follow(string folder, string path, ref int links)
    {
        var root = Path.GetPathRoot(path) ?? "";
        var reached = root.Length > 0 ? root : folder;
        foreach (var part in path[root.Length..].Split([Path.DirectorySeparatorChar, '/'], StringSplitOptions.RemoveEmptyEntries))
        {
            var next = Path.GetFullPath(Path.Join(reached, part));
            reached = new FileInfo(next).LinkTarget is not { } link ? next
                : ++links <= MostLinks ? Follow(reached, link, ref links)
                : throw new IOException($"The links at '{next}' lead in a circle.");
        }

        return reached;
    }
}
