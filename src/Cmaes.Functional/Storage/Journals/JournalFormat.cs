using System.Buffers;
using System.Text;
using System.Text.Json;

namespace Cmaes.Functional;

/// <summary>A journal's first line: the "strategy" and "random" of the search, and the numerics that it ran under.</summary>
internal sealed record JournalHeader(Snapshot Search, long Numerics)
{
    private const string Streamed = "streamed";
    private const string Study = "study";

    /// <summary>Whether the lines are the events of <see cref="Trials"/>, rather than rounds.</summary>
    public bool IsStreamed => Search.Has(Streamed);

    /// <summary>The number that its <see cref="Trials"/> began with.</summary>
    public int Workers => (int)Search.GetInteger(Streamed, 1, Trials.MostWorkers);

    /// <summary>The <see cref="Strategy.JournalNotes"/> of the search that began it.</summary>
    public Snapshot? Notes => Search.Has(Study) ? Search.GetChild(Study) : null;

    /// <param name="state">A state of the search.</param>
    /// <param name="workers">Those of a streaming search; null for any other.</param>
    public static JournalHeader Of(State state, int? workers = null)
    {
        var search = Snapshot.Empty.With("strategy", state.Strategy.Identity()).With("random", (long)state.Seed.Key);
        var noted = state.Strategy.JournalNotes is { } notes ? search.With(Study, notes) : search;
        return new(workers is { } count ? noted.With(Streamed, count) : noted, Stored.NumericsVersion);
    }

    public void RequireSearchOf(State state, bool streamed)
    {
        Stored.RequireStrategy(Stored.Comparable(Search, Numerics), state.Strategy);
        Stored.RequireSeed(Search, state.Seed);
        if (streamed != IsStreamed)
        {
            var (wrote, call) = IsStreamed ? ("streams its trials", "MinimizeStreamingAsync") : ("waits for whole rounds", "Minimize");
            throw new StorageException(StorageFault.OtherSearch, $"Its search {wrote}. Go on with {call} or its like, or use another file.");
        }
    }
}

/// <summary>The lines of a journal. Each ends with the checksum of itself and all before it. docs/formats.md describes them.</summary>
internal static class JournalFormat
{
    public const int Version = 2;
    public const string Name = "cmaes-journal";

    /// <summary>How a journal of any version begins.</summary>
    public static ReadOnlySpan<byte> Opening => "{\"format\":\"cmaes-journal\",\"version\":"u8;

    /// <summary>Comes once in each line, before its checksum.</summary>
    public static ReadOnlySpan<byte> SealMark => ",\"crc32c\":\""u8;

    /// <summary>A line up to its seal.</summary>
    public static ReadOnlyMemory<byte> Body(JournalHeader header) => Body(json =>
    {
        json.WriteString("format", Name);
        json.WriteNumber("version", Version);
        json.WriteNumber("numerics", header.Numerics);
        json.WritePropertyName("search");
        json.WriteSnapshot(header.Search);
    });

    public static ReadOnlyMemory<byte> Body(JournalEntry entry) => Body(json =>
    {
        if (entry.IsEvaluation)
        {
            WriteEvaluation(json, entry);
            return;
        }

        json.WriteNumber(entry.Event switch { JournalEvent.Asked => "asked", JournalEvent.Offered => "offered", _ => "withdrawn" }, entry.Evaluation);
        json.WriteExact("point", entry.Point);
    });

    public static byte[] Seal(Checksum sum) => [.. SealMark, .. Encoding.ASCII.GetBytes($"{sum}\"}}")];

    /// <summary>The checksum after this line, if the line's seal has it.</summary>
    public static Checksum? Verify(ReadOnlySpan<byte> line, Checksum before) =>
        line.LastIndexOf(SealMark) is >= 0 and var length && before.Add(line[..length]) is var sum && line[length..].SequenceEqual(Seal(sum)) ? sum : null;

    public static JournalHeader ReadHeader(ArraySegment<byte> line)
    {
        var json = new JsonTokens(line).Next().Field("format").Field("version");
        var numerics = json.Field("numerics").Whole;
        var search = new SnapshotReader(json.Field("search")).Read();
        _ = (search.GetChild("strategy"), search.GetInteger("random"));
        return new(search, numerics);
    }

    public static JournalEntry ReadEntry(ArraySegment<byte> line)
    {
        var json = new JsonTokens(line).Next().Next();
        var kind = json.Text;
        var number = Count(json.Next(), kind, long.MaxValue);
        return kind switch
        {
            "evaluation" => ReadEvaluation(json, number),
            "asked" => JournalEntry.Of(JournalEvent.Asked, new(number, json.Field("point").Numbers())),
            "offered" => JournalEntry.Of(JournalEvent.Offered, new(number, json.Field("point").Numbers())),
            "withdrawn" => JournalEntry.Of(JournalEvent.Withdrawn, new(number, json.Field("point").Numbers())),
            _ => throw new FormatException($"It begins with the unknown field '{kind}'."),
        };
    }

    // What version 2 added comes last and only where needed, so its lines can follow those of version 1 in one file.
    private static void WriteEvaluation(Utf8JsonWriter json, JournalEntry entry)
    {
        json.WriteNumber("evaluation", entry.Evaluation);
        json.WriteNumber("run", entry.Run);
        json.WriteNumber("generation", entry.Generation);
        json.WriteNumber("index", entry.Index);
        json.WriteBoolean("injected", entry.Injected);
        json.WritePropertyName("value");
        json.WriteExact(entry.Outcome.Value);
        json.WriteExact("constraints", entry.Outcome.Constraints);
        json.WriteExact("point", entry.Point);
        if (entry.Outcome.FurtherObjectives.Count > 0)
        {
            json.WriteExact("objectives", entry.Outcome.FurtherObjectives);
        }

        if (entry.Outcome.Failure is { } failure)
        {
            json.WriteString("failure", failure);
        }

        if (entry.Absent.Count > 0)
        {
            json.WriteExact("absent", Vec.From(entry.Absent.Select(place => (double)place)));
        }

        if (entry.Event == JournalEvent.Held)
        {
            json.WriteBoolean("held", true);
        }
    }

    private static JournalEntry ReadEvaluation(JsonTokens json, long evaluation)
    {
        var run = (int)Count(json.Field("run"), "run", int.MaxValue);
        var generation = Count(json.Field("generation"), "generation", long.MaxValue);
        var index = (int)Count(json.Field("index"), "index", Math.Min(evaluation, int.MaxValue));
        var injected = json.Field("injected").Kind == JsonTokenType.True;
        var outcome = new Outcome(json.Field("value").Number, json.Field("constraints").Numbers());
        var entry = new JournalEntry(evaluation, run, generation, index, json.Field("point").Numbers(), outcome) { Injected = injected };
        while (json.Next().Text != "crc32c")
        {
            entry = json.Text switch
            {
                "objectives" => entry with { Outcome = entry.Outcome with { FurtherObjectives = json.Next().Numbers() } },
                "failure" => entry with { Outcome = entry.Outcome with { Failure = json.Next().Text } },
                "absent" => entry with { Absent = [.. json.Next().Numbers().Select(place => (int)place)] },
                "held" => entry with { Event = json.Next().Kind == JsonTokenType.True ? JournalEvent.Held : JournalEvent.Evaluated },
                var other => throw new FormatException($"It has an unknown field '{other}'."),
            };
        }

        return entry;
    }

    private static long Count(JsonTokens json, string name, long most) =>
        json.Whole >= 0 && json.Whole <= most ? json.Whole : throw new FormatException($"Its {name} is out of range.");

    private static ReadOnlyMemory<byte> Body(Action<Utf8JsonWriter> writeFields)
    {
        var body = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(body, SnapshotWriter.Options(indented: false));
        json.WriteStartObject();
        writeFields(json);
        json.Flush();
        return body.WrittenMemory;
    }
}
