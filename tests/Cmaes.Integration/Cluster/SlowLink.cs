using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Cmaes.Integration.Cluster;

/// <summary>Forwards one loopback port to another, no faster than a given rate towards it, and counts the bytes that go that way.</summary>
internal sealed class SlowLink : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, Loopback.FreePort());
    private readonly CancellationTokenSource closed = new();
    private long sent;

    public SlowLink(int target, double megabitsPerSecond)
    {
        listener.Start();
        Accept(target, megabitsPerSecond * 1e6 / 8, closed.Token).Ignore();
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public long Sent => Interlocked.Read(ref sent);

    public void Dispose()
    {
        closed.Cancel();
        listener.Dispose();
        closed.Dispose();
    }

    private async Task Accept(int target, double bytesPerSecond, CancellationToken token)
    {
        while (true)
        {
            Forward(await listener.AcceptTcpClientAsync(token), target, bytesPerSecond, token).Ignore();
        }
    }

    private async Task Forward(TcpClient caller, int target, double bytesPerSecond, CancellationToken token)
    {
        using var near = caller;
        using var far = new TcpClient { NoDelay = true };
        near.NoDelay = true;
        await far.ConnectAsync(IPAddress.Loopback, target, token);
        await Task.WhenAny(far.GetStream().CopyToAsync(near.GetStream(), token), Trickle(near.GetStream(), far.GetStream(), bytesPerSecond, token));
    }

    private async Task Trickle(Stream from, Stream to, double bytesPerSecond, CancellationToken token)
    {
        // Timers are coarse, so the link may catch up by this much after it overslept.
        const double Slack = 0.02;
        var buffer = new byte[64 * 1024];
        var clock = Stopwatch.StartNew();
        var freeAt = 0.0;
        while (await from.ReadAsync(buffer, token) is > 0 and var count)
        {
            freeAt = Math.Max(freeAt, clock.Elapsed.TotalSeconds - Slack) + count / bytesPerSecond;
            await Task.Delay(TimeSpan.FromSeconds(Math.Max(freeAt - clock.Elapsed.TotalSeconds, 0)), token);
            Interlocked.Add(ref sent, count);
            await to.WriteAsync(buffer.AsMemory(0, count), token);
        }
    }
}
