using Microsoft.Win32.SafeHandles;

namespace Cmaes.Functional;

/// <summary>A journal open for writing. It keeps where each round begins, and no points. Nothing in the file changes before the first append.</summary>
internal sealed class JournalFile : IDisposable
{
    private readonly Lock gate = new();
    private readonly SortedList<long, Bookmark> rounds = [];
    private readonly SafeFileHandle claim;
    private readonly SafeFileHandle? file;
    private readonly bool flushToDisk;
    private Bookmark end;
    private bool mayHaveTornTail = true;

    public JournalFile(string path, bool flushToDisk)
    {
        var target = Stored.Target(path);
        Directory.CreateDirectory(Path.GetDirectoryName(target) ?? target);
        (claim, this.flushToDisk) = (Claim(target), flushToDisk);
        try
        {
            file = File.OpenHandle(target, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read);
            (Header, end) = JournalReader.Header(file);
            foreach (var (entry, after) in Header is null ? [] : JournalReader.Entries(file, end))
            {
                Note(entry, after);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public JournalHeader? Header { get; private set; }

    public long Count { get; private set; }

    /// <summary>The highest evaluation number so far; −1 if there is none.</summary>
    public long Latest { get; private set; } = -1;

    public long FirstRound => rounds.Count == 0 ? 0 : rounds.GetKeyAtIndex(0);

    public bool IsClosed => claim.IsClosed;

    /// <summary>Whether entries of this round belong at the end of the file.</summary>
    public bool Continues(long round) => round > Latest || round == rounds.GetKeyAtIndex(rounds.Count - 1);

    public IEnumerable<JournalEntry> EntriesOf(long round) =>
        rounds.TryGetValue(round, out var start) ? JournalReader.Entries(file!, start).Select(line => line.Entry).TakeWhile(entry => entry.Round == round) : [];

    /// <summary>Writes the entry, after the header if it is the first. When this returns, it is stored.</summary>
    public void Append(JournalEntry entry, State asker)
    {
        var body = JournalFormat.Body(entry);
        lock (gate)
        {
            if (Header is null)
            {
                var header = JournalHeader.Of(asker);
                (end, Header) = (Write(JournalFormat.Body(header)), header);
            }

            Note(entry, Write(body));
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            file?.Dispose();
            claim.Dispose();
        }
    }

    // The lock is on a file beside the journal, because on Unix one on the journal itself would keep readers out too. It dies with the process.
    private static SafeFileHandle Claim(string target)
    {
        try
        {
            return File.OpenHandle($"{target}.lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose);
        }
        catch (IOException taken) when (IsSharingViolation(taken))
        {
            throw new StorageException(StorageFault.InUse, "Another writer has it open. End that search, or give this one a journal of its own.", taken);
        }
    }

    // Windows's code, and EWOULDBLOCK on Linux and on macOS.
    private static bool IsSharingViolation(IOException error) => error.HResult is unchecked((int)0x80070020) or 11 or 35;

    private Bookmark Write(ReadOnlyMemory<byte> body)
    {
        if (mayHaveTornTail)
        {
            RandomAccess.SetLength(file!, end.Offset);
        }

        var sum = end.Sum.Add(body.Span);
        byte[] line = [.. end.LacksLineEnd ? "\n"u8 : [], .. body.Span, .. JournalFormat.Seal(sum), (byte)'\n'];
        mayHaveTornTail = true;
        RandomAccess.Write(file!, line, end.Offset);
        if (flushToDisk)
        {
            RandomAccess.FlushToDisk(file!);
        }

        mayHaveTornTail = false;
        return new(end.Offset + line.Length, end.Lines + 1, sum, LacksLineEnd: false);
    }

    private void Note(JournalEntry entry, Bookmark after)
    {
        rounds.TryAdd(entry.Round, end);
        (end, Count, Latest) = (after, Count + 1, Math.Max(Latest, entry.Evaluation));
    }
}
