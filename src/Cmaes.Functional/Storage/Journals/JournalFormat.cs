using System.Buffers;
using System.Text;
using System.Text.Json;

namespace Cmaes.Functional;

/// <summary>A journal's first line: the "strategy" and "random" of the search, and the numerics that it ran under.</summary>
internal sealed record JournalHeader(Snapshot Search, long Numerics)
{
    public static JournalHeader Of(State state) =>
        new(Snapshot.Empty.With("strategy", state.Strategy.Identity()).With("random", (long)state.Random.Key), Stored.NumericsVersion);

    public void RequireSearchOf(State state)
    {
        Stored.RequireStrategy(Stored.Comparable(Search, Numerics), state.Strategy);
        Stored.RequireSeed(Search, state.Random);
    }
}

/// <summary>The lines of a journal. Each ends with the checksum of itself and all before it. docs/replay.md describes them.</summary>
internal static class JournalFormat
{
    public const int Version = 1;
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
        json.WriteNumber("evaluation", entry.Evaluation);
        json.WriteNumber("run", entry.Run);
        json.WriteNumber("generation", entry.Generation);
        json.WriteNumber("index", entry.Index);
        json.WriteBoolean("injected", entry.Injected);
        json.WritePropertyName("value");
        json.WriteExact(entry.Outcome.Value);
        json.WriteExact("constraints", entry.Outcome.Constraints);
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
        var json = new JsonTokens(line).Next();
        var (evaluation, run, generation) =
            (Count(json, "evaluation", long.MaxValue), Count(json, "run", int.MaxValue), Count(json, "generation", long.MaxValue));
        var index = Count(json, "index", Math.Min(evaluation, int.MaxValue));
        var injected = json.Field("injected").Kind == JsonTokenType.True;
        var outcome = new Outcome(json.Field("value").Number, json.Field("constraints").Numbers());
        return new(evaluation, (int)run, generation, (int)index, json.Field("point").Numbers(), outcome) { Injected = injected };
    }

    private static long Count(JsonTokens json, string name, long most) =>
        json.Field(name).Whole is >= 0 and var count && count <= most ? count : throw new FormatException($"Its {name} is out of range.");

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
