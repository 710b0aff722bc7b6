using System.Text;

namespace Cmaes.Functional;

/// <summary>Drains a program's output as it comes, so that the program never waits, and keeps only its end.</summary>
internal sealed class StreamTail
{
    private const int Kept = 1 << 20;
    private const int Chunk = 1 << 14;

    private readonly Lock gate = new();
    private readonly Queue<byte[]> chunks = new();
    private int length;

    public StreamTail(Stream stream, CancellationToken token) => Drained = DrainAsync(stream, token);

    /// <summary>Ends when the stream does, or when the token is cancelled.</summary>
    public Task Drained { get; }

    public override string ToString()
    {
        lock (gate)
        {
            byte[] all = [.. chunks.SelectMany(chunk => chunk)];
            return Encoding.UTF8.GetString(all.AsSpan(Math.Max(0, all.Length - Kept))).TrimStart('\uFEFF');
        }
    }

    private async Task DrainAsync(Stream stream, CancellationToken token)
    {
        var buffer = new byte[Chunk];
        try
        {
            int count;
            while ((count = await stream.ReadAsync(buffer, token).ConfigureAwait(false)) > 0)
            {
                Add(buffer[..count]);
            }
        }
        catch (Exception error) when (error is OperationCanceledException or IOException or ObjectDisposedException)
        {
            // What has come so far is all there is.
        }
    }

    private void Add(byte[] chunk)
    {
        lock (gate)
        {
            chunks.Enqueue(chunk);
            length += chunk.Length;
            while (length - chunks.Peek().Length >= Kept)
            {
                length -= chunks.Dequeue().Length;
            }
        }
    }
}
