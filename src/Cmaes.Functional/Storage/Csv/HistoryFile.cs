using System.Text;
using LanguageExt;

namespace Cmaes.Functional;

internal static class HistoryFile
{
    public static void Save(RunHistory history, string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        AtomicFile.Write(path, stream =>
        {
            // Without the byte order mark, Excel reads names in the system's code page.
            using var writer = new StreamWriter(stream, Encoding.UTF8, leaveOpen: true);
            history.WriteCsv(writer);
        });
    }

    public static Fin<RunHistory> Load(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        return Stored.Attempt($"The history '{path}' cannot be loaded.", () => HistoryCsvReader.Read(File.ReadAllBytes(path)));
    }
}
