using System.Text.Json;

namespace Cmaes.Functional;

/// <summary>The JSON document around a snapshot. docs/formats.md describes it.</summary>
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

    // The fields may come in any order, as some tools and databases sort them.
    private static (Snapshot, long) Read(JsonTokens json)
    {
        var (named, version, numerics, snapshot, sum) = (false, default(long?), default(long?), default(Snapshot), default(string));
        try
        {
            for (json.Next().Expect(JsonTokenType.StartObject).Next(); json.Kind != JsonTokenType.EndObject; json.Next())
            {
                _ = json.Text switch
                {
                    "format" => named = json.Next().Text is var name && name == Name ? true : throw Foreign(name),
                    "version" => version = json.Next().Whole is var stated && stated <= Version ? stated : throw Stored.Newer(stated, Version),
                    "numerics" => numerics = json.Next().Whole,
                    "snapshot" => snapshot = new SnapshotReader(json.Next()).Read(),
                    "crc32c" => (object)(sum = json.Next().Text),
                    var other => throw new FormatException($"It has an unknown field '{other}'."),
                };
            }
        }
        catch (Exception error) when (!named && JsonTokens.IsMalformed(error))
        {
            throw Foreign(null);
        }

        json.ExpectEnd();
        return !named ? throw Foreign(null)
            : version is null || numerics is null || snapshot is null ? throw new FormatException("It lacks its version, numerics or snapshot.")
            : sum != SumOf(snapshot, version.Value, numerics.Value) ? throw new FormatException("Its checksum does not match its contents.")
            : (snapshot, numerics.Value);
    }

    private static StorageException Foreign(string? format) => new(
        StorageFault.Corrupt,
        format == JournalFormat.Name ? "It is a journal. Use Journal.Open or Journal.Replay."
        : $"It is corrupt, or no checkpoint: one begins with {{\"format\": \"{Name}\". Give a file as Checkpoint.Save wrote it.");

    private static string SumOf(Snapshot snapshot, long version, long numerics) => default(Checksum).Add(version).Add(numerics).Add(snapshot).ToString();
}
