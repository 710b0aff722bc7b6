using System.Text;
using LanguageExt;
using LanguageExt.Common;

namespace Cmaes.Functional;

internal static class HistoryFile
{
    public static void Save(RunHistory history, string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var draft = $"{path}.{Path.GetRandomFileName()}.tmp";
        try
        {
            // Without the byte order mark, Excel reads names in the system's code page.
            using (var writer = new StreamWriter(draft, append: false, Encoding.UTF8))
            {
                history.WriteCsv(writer);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    public static Fin<RunHistory> Load(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        try
        {
            return HistoryCsvReader.Read(File.ReadAllLines(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            return Error.New($"The history '{path}' cannot be loaded. {error.Message}", error);
        }
    }
}
