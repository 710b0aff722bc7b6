using Microsoft.Win32.SafeHandles;

namespace Cmaes.Functional;

/// <summary>A journal open for writing. Nothing in the file changes before the first append.</summary>
internal sealed class JournalFile : IDisposable
{
    private readonly Lock gate = new();
    private readonly string target;
    private readonly SafeFileHandle claim;
    private readonly SafeFileHandle? file;
    private readonly bool flushToDisk;

    // The length as this writer last saw it, which is past the last sound line if that has a torn one behind it.
    private long length;
    private bool isFolderFlushed;

    public JournalFile(string path, bool flushToDisk)
    {
        this.flushToDisk = flushToDisk;
        target = FileNames.Target(path);
        Disk.MakeFolderOf(target);
        claim = WriterLock.Take(target);
        try
        {
            file = File.OpenHandle(target, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read);
            length = RandomAccess.GetLength(file);
            Index = new(file);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public JournalIndex Index { get; }

    public bool IsClosed => claim.IsClosed;

    /// <summary>Writes the entry, after the header if it is the first. When this returns, it is stored.</summary>
    public void Append(JournalEntry entry, State asker, int? workers = null)
    {
        var body = JournalFormat.Body(entry.IsEvaluation ? entry with { Absent = asker.Strategy.AbsentAt(entry.Point) } : entry);
        lock (gate)
        {
            if (Index.Header is null)
            {
                var header = JournalHeader.Of(asker, workers);
                Index.Begin(header, Write(JournalFormat.Body(header)));
            }

            Index.Note(entry, Write(body));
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

    private Bookmark Write(ReadOnlyMemory<byte> body)
    {
        if (RandomAccess.GetLength(file!) != length)
        {
            throw new StorageException(StorageFault.InUse, $"Another program has changed the journal '{target}'. End it, and run the search again.");
        }

        var end = Index.End;
        var sum = end.Sum.Add(body.Span);
        byte[] line = [.. end.LacksLineEnd ? "\n"u8 : [], .. body.Span, .. JournalFormat.Seal(sum), (byte)'\n'];
        try
        {
            CutTo(end.Offset);
            Disk.Writing(target, () => RandomAccess.Write(file!, line, end.Offset));
            Flush();
        }
        catch (Exception error) when (Disk.IsRefusal(error))
        {
            // A line that only the system's cache holds would pass for stored, and leave a hole under later ones.
            Disk.Trying(() => length = RandomAccess.GetLength(file!));
            Disk.Trying(() => CutTo(end.Offset));
            throw;
        }

        length = end.Offset + line.Length;
        return new(length, end.Lines + 1, sum, LacksLineEnd: false);
    }

    private void CutTo(long offset)
    {
        if (length != offset)
        {
            RandomAccess.SetLength(file!, offset);
            length = offset;
        }
    }

    private void Flush()
    {
        if (!flushToDisk)
        {
            return;
        }

        Disk.Flush(file!, target);
        if (!isFolderFlushed)
        {
            Disk.FlushFolderOf(target);
            isFolderFlushed = true;
        }
    }
}
