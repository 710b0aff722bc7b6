using System.Text.Json;

namespace Cmaes.Functional;

/// <summary>The JSON document around a snapshot. docs/replay.md describes it.</summary>
internal static class CheckpointFormat
{
    public const int Version = 1;

    private const string Name = "cmaes-checkpoint";

    public static void Write(Snapshot snapshot, Stream stream, long numerics = Stored.NumericsVersion)
    {
        using (var json = new Utf8JsonWriter(stream, SnapshotWriter.Options(indented: true)))
        {
            json.WriteStartObject();
            json.WriteString("format", Name);
            json.WriteNumber("version", Version);
            json.WriteNumber("numerics", numerics);
            json.WritePropertyName("snapshot");
            json.WriteSnapshot(snapshot);
            json.WriteString("crc32c", SumOf(snapshot, Version, numerics));
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    /// <exception cref="StorageException">The file is cut short, corrupt or of a newer version.</exception>
    public static (Snapshot Snapshot, long Numerics) Read(Stream stream)
    {
        try
        {
            using var text = Utf8Stream.Over(stream);
            return Read(new JsonTokens(text));
        }
        catch (EndOfStreamException cut)
        {
            throw new StorageException(StorageFault.CutShort, "It is cut short. Copy it again, or use an earlier one.", cut);
        }
        catch (Exception error) when (JsonTokens.IsMalformed(error))
        {
            throw Corrupt(error);
        }
    }

    public static StorageException Corrupt(Exception cause) => new(StorageFault.Corrupt, $"It is corrupt. {cause.Message} Use an undamaged copy.", cause);

    private static (Snapshot, long) Read(JsonTokens json)
    {
        RequireName(json);
        var version = json.Field("version").Whole is var stated && stated <= Version ? stated : throw Stored.Newer(stated, Version);
        var numerics = json.Field("numerics").Whole;
        var snapshot = new SnapshotReader(json.Field("snapshot")).Read();
        var sum = json.Field("crc32c").Text;
        json.Next().Expect(JsonTokenType.EndObject).ExpectEnd();
        return sum == SumOf(snapshot, version, numerics) ? (snapshot, numerics) : throw new FormatException("Its checksum does not match its contents.");
    }

    private static void RequireName(JsonTokens json)
    {
        string? name;
        try
        {
            name = json.Next().Expect(JsonTokenType.StartObject).Field("format").Text;
        }
        catch (Exception error) when (JsonTokens.IsMalformed(error))
        {
            name = null;
        }

        if (name != Name)
        {
            throw new StorageException(
                StorageFault.Corrupt,
                name == JournalFormat.Name ? "It is a journal. Use Journal.Open or Journal.Replay."
                : $"It is corrupt, or no checkpoint: one begins with {{\"format\": \"{Name}\". Give a file as Checkpoint.Save wrote it.");
        }
    }

    private static string SumOf(Snapshot snapshot, long version, long numerics) => default(Checksum).Add(version).Add(numerics).Add(snapshot).ToString();
}
