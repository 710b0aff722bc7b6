using System.Runtime.InteropServices;

namespace Cmaes.Functional;

/// <summary>
/// A large point on its way to a worker. Sent whole, it would hold up every call behind it on the connection, and workers that are well would
/// seem silent. So it goes piece by piece, each once the worker asks for it, and only a few points are on their way at a time.
/// </summary>
internal sealed class Upload(Samples samples, int index, SemaphoreSlim lanes) : IDisposable
{
    /// <summary>The largest dimension that is sent whole, which saves two round trips.</summary>
    public const int MostWhole = 4096;

    /// <summary>Together the lanes hold half a megabyte, which a link of 10 Mbit/s clears in under half a second.</summary>
    public const int Lanes = 4;

    private const int PieceBytes = 128 * 1024;

    private Vec? point;
    private bool hasLane;

    public async Task TakeLane(CancellationToken token)
    {
        if (!hasLane)
        {
            await lanes.WaitAsync(token).ConfigureAwait(false);
            hasLane = true;
        }
    }

    public Piece PieceAt(int offset)
    {
        point ??= samples[index];
        var rest = MemoryMarshal.AsBytes(point.Value.AsSpan())[offset..];
        return new(offset, rest[..Math.Min(rest.Length, PieceBytes)].ToArray());
    }

    /// <summary>Lets another point go, and frees this one's memory.</summary>
    public void LeaveLane()
    {
        if (hasLane)
        {
            hasLane = false;
            point = null;
            lanes.Release();
        }
    }

    public void Dispose() => LeaveLane();
}
