using System.Runtime.CompilerServices;
using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>A generation with y = d ⊙ z, or y = z if there are no deviations d. It works in strips that stay in the first-level cache.</summary>
internal class DiagonalDraw(Distribution distribution, Variates variates, Vec deviations, int threads) : Draw(distribution, variates)
{
    // Threads are woken for this many doubles (2 MB) at a time.
    private const int SharedBlock = 1 << 18;

    public override int BlockSize => Strips.Threads(Dimension, Threads) == 1 ? base.BlockSize : Math.Clamp(SharedBlock / Dimension, 1, Count);

    protected VariateReader Reader { get; } = new(variates);

    protected int Threads { get; } = threads;

    public override void Fill(int first, int count, Span<double> points) => Strips.Each(points, Dimension, Strips.Narrow, Threads, (strip, rows) =>
    {
        for (var k = 0; k < count; k++)
        {
            var x = strip.Of(rows[(k * Dimension)..]);
            var step = Reader.Read(first + k, strip.Start, x);
            if (deviations.Count > 0)
            {
                Vectors.Multiply(strip.Of(deviations), step, x);
                step = x;
            }

            PlacePart(step, strip.Start, x);
        }
    });

    public override Selection Select(Vec weights, IActiveWeights rule, bool wantsWhitened)
    {
        var (sum, squares) = (Buffers.Fresh(Dimension), Buffers.Fresh(Dimension));
        var active = Vec.Generate(
            Count, k => weights[k] >= 0 && rule.KeepsPositive ? weights[k] : rule.ActiveWeight(weights[k], SquaredLength(k), Dimension));
        var step = deviations.Count > 0 ? Buffers.Fresh(Dimension) : sum;
        Strips.Each(sum, Dimension, Strips.Narrow, Threads, (strip, sums) =>
        {
            SumMoments(weights, active, strip, strip.Of(sums), strip.Of(squares.AsSpan()));
            if (deviations.Count > 0)
            {
                Vectors.Multiply(strip.Of(sums), strip.Of(deviations), strip.Of(step.AsSpan()));
            }
        });
        return new(Vec.Own(step), Vec.Own(sum)) { Squares = Vec.Own(squares), ActiveWeights = active };
    }

    /// <summary>One strip of Σ wᵢ zᵢ over the positive weights, and of Σ w°ᵢ zᵢ². They are summed in aligned memory, which the results may not be.</summary>
    [SkipLocalsInit]
    private void SumMoments(Vec weights, Vec active, Strip strip, Span<double> sum, Span<double> squares)
    {
        using var room = new Workspace(strip.Length, stackalloc double[Strips.Narrow + Workspace.Slack]);
        using var first = new Workspace(strip.Length, stackalloc double[Strips.Narrow + Workspace.Slack]);
        using var second = new Workspace(strip.Length, stackalloc double[Strips.Narrow + Workspace.Slack]);
        first.Span.Clear();
        second.Span.Clear();

        // A mirror image is its partner with the opposite weight.
        scoped ReadOnlySpan<double> z = [];
        var held = -1;
        for (var k = 0; k < Count; k++)
        {
            if (weights[k] != 0 || active[k] != 0)
            {
                var (own, sign) = Variates.IsMirror(k) ? (k - 1, -1) : (k, 1);
                z = own == held ? z : Reader.Read(own, strip.Start, room.Span);
                held = own;
                Vectors.AccumulateMoments(z, sign * Math.Max(weights[k], 0), first.Span, active[k], second.Span);
            }
        }

        first.Span.CopyTo(sum);
        second.Span.CopyTo(squares);
    }

    // Above 2,000 dimensions a random ‖z‖² is n to within about 3%, which is not worth making z a third time.
    [SkipLocalsInit]
    private double SquaredLength(int index)
    {
        if (Dimension > 2000 && !Variates.IsGiven(index))
        {
            return Dimension;
        }

        using var room = new Workspace(Dimension, stackalloc double[Strips.Narrow]);
        return Vectors.SquaredNorm(Reader.Read(Variates.IsMirror(index) ? index - 1 : index, 0, room.Span));
    }
}
