using Microsoft.Win32.SafeHandles;

namespace Cmaes.Functional;

/// <summary>What an open journal holds, by evaluation number. It keeps eight bytes for each, and no points.</summary>
internal sealed class JournalIndex
{
    private const int PageLength = 256;

    private readonly SafeFileHandle file;

    // Where the latest line about each number begins; 0, which is the header's place, if there is none.
    private readonly Dictionary<long, long[]> pages = [];
    private Bookmark start;
    private bool hasRetries;

    /// <summary>Reads and checks the whole file.</summary>
    public JournalIndex(SafeFileHandle file)
    {
        this.file = file;
        (Header, start) = JournalReader.Header(file);
        End = start;
        foreach (var (entry, after) in Header is null ? [] : JournalReader.Entries(file, start))
        {
            Note(entry, after);
        }
    }

    public JournalHeader? Header { get; private set; }

    /// <summary>The place after the last sound line.</summary>
    public Bookmark End { get; private set; }

    /// <summary>The number of lines after the header.</summary>
    public long Entries { get; private set; }

    /// <summary>The number of evaluations that no later line overrules.</summary>
    public long Count { get; private set; }

    /// <summary>The failed evaluations that no later line overrules.</summary>
    public Failures Failures { get; private set; } = Failures.None;

    /// <summary>The lowest and the highest of the rounds' first numbers; null while there is no entry.</summary>
    public (long First, long Last)? Rounds { get; private set; }

    /// <summary>The highest evaluation number; −1 if there is none.</summary>
    public long Latest { get; private set; } = -1;

    /// <summary>Whether its own search may ask for other points than it holds: it was begun under other numerics, or a value has changed since.</summary>
    public bool MayDiffer => hasRetries || Header?.Numerics is not (null or Stored.NumericsVersion);

    /// <summary>The latest line about an evaluation.</summary>
    public JournalEntry? this[long evaluation] => OffsetOf(evaluation) == 0 ? null : JournalReader.EntryAt(file, OffsetOf(evaluation));

    /// <summary>The lines in order, without the evaluations that a later line overrules.</summary>
    public IEnumerable<JournalEntry> Standing()
    {
        var at = start;
        foreach (var (entry, after) in Header is null ? [] : JournalReader.Entries(file, start).TakeWhile(_ => at.Offset < End.Offset))
        {
            if (!entry.IsEvaluation || OffsetOf(entry.Evaluation) == at.Offset)
            {
                yield return entry;
            }

            at = after;
        }
    }

    public void Begin(JournalHeader header, Bookmark after) => (Header, start, End) = (header, after, after);

    public void Note(JournalEntry entry, Bookmark after)
    {
        if (Failures.Count > 0 && this[entry.Evaluation] is { HasFailed: true } overruled)
        {
            hasRetries = true;
            Count--;
            Failures = Failures.Without(overruled.Outcome);
        }

        var page = entry.Evaluation / PageLength;
        if (!pages.TryGetValue(page, out var offsets))
        {
            pages[page] = offsets = new long[PageLength];
        }

        offsets[entry.Evaluation % PageLength] = End.Offset;
        End = after;
        Entries++;
        Count += entry.IsEvaluation ? 1 : 0;
        Failures = Failures.With(entry.Outcome);
        Latest = Math.Max(Latest, entry.Evaluation);
        Rounds = (Math.Min(Rounds?.First ?? entry.Round, entry.Round), Math.Max(Rounds?.Last ?? entry.Round, entry.Round));
    }

    private long OffsetOf(long evaluation) => pages.GetValueOrDefault(evaluation / PageLength)?[evaluation % PageLength] ?? 0;
}
