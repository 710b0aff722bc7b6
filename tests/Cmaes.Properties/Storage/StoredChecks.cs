using System.Text;
using LanguageExt;

namespace Cmaes.Properties.Storage;

/// <summary>A folder that goes away with the test.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("cmaes-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public void Dispose() => Directory.Delete(Root, recursive: true);
}

[AttributeUsage(AttributeTargets.Method)]
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs links and file modes as Unix has them." : null;
}

internal static class StoredChecks
{
    public static byte[] Bytes(this State state)
    {
        using var stream = new MemoryStream();
        Checkpoint.Save(state, stream);
        return stream.ToArray();
    }

    public static byte[] Bytes(this Snapshot snapshot, long numerics = Stored.NumericsVersion)
    {
        using var stream = new MemoryStream();
        CheckpointFormat.Write(snapshot, stream, numerics);
        return stream.ToArray();
    }

    /// <summary>Every bit of a state. Equality is weaker, as it takes −0 for 0.</summary>
    public static string Bits(this State state) => Encoding.UTF8.GetString(state.Bytes());

    /// <summary>Writes a journal line by line, as another release might have.</summary>
    public static void Write(this JournalHeader header, IEnumerable<JournalEntry> entries, string path)
    {
        var sum = default(Checksum);
        var bodies = entries.Select(JournalFormat.Body).Prepend(JournalFormat.Body(header)).ToList();
        File.WriteAllBytes(path, [.. bodies.SelectMany(body => (byte[])[.. body.Span, .. JournalFormat.Seal(sum = sum.Add(body.Span)), (byte)'\n'])]);
    }

    public static Fin<State> Load(this Strategy strategy, byte[] bytes) => Checkpoint.Load(new MemoryStream(bytes), strategy);

    public static (StorageFault Fault, string Message) Failure<T>(this Fin<T> result) =>
        result.Match(Succ: _ => throw new Xunit.Sdk.XunitException("It was accepted."), Fail: error => ((StorageFault)error.Code, error.Message));

    public static void AssertFails<T>(this Fin<T> result, StorageFault fault, string saying)
    {
        Assert.Contains(saying, result.Failure().Message);
        Assert.Equal(fault, result.Failure().Fault);
    }

    /// <summary>The snapshot with a new value for every field of that name, at any depth.</summary>
    public static Snapshot Replacing(this Snapshot snapshot, string name, object value) => Snapshot.Of(
        snapshot.Fields.Select(field => (field.Name, field.Name == name ? value : field.Value is Snapshot child ? child.Replacing(name, value) : field.Value)));

    /// <summary>The file with a flipped bit, a changed byte, or a stretch zeroed, cut out or repeated.</summary>
    public static byte[] Mutated(this byte[] file, Random random)
    {
        var (at, copy) = (random.Next(file.Length), file.ToArray());
        var to = Math.Min(file.Length, at + 1 + random.Next(random.Next(2) == 0 ? 3 : 400));
        return random.Next(6) switch
        {
            0 => [.. copy[..at], (byte)(copy[at] ^ (1 << random.Next(8))), .. copy[(at + 1)..]],
            1 => [.. copy[..at], (byte)random.Next(256), .. copy[(at + 1)..]],
            2 => [.. copy[..at], "0123456789-.E\"{}[],:\\\n$"u8[random.Next(23)], .. copy[(at + 1)..]],
            3 => [.. copy[..at], .. new byte[to - at], .. copy[to..]],
            4 => [.. copy[..at], .. copy[to..]],
            _ => [.. copy[..to], .. copy[at..]],
        };
    }
}
