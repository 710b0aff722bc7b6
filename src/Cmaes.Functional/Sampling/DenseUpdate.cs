using System.Runtime.CompilerServices;
using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>One generation's change of C (eq. 47), not yet carried out: C ← Decay C + C1 p pᵀ + CMu Σ Weights[i] yᵢ yᵢᵀ.</summary>
internal sealed record DenseUpdate(double Decay, double C1, Vec Path, double CMu, Vec Weights, Vec Steps)
{
    // Enough rows for the kernel to run at full speed, and few enough to stay in the cache.
    private const int RowsAtOnce = 256;

    public static DenseUpdate Of(Adaptation a) => new(a.Decay, a.C1, a.Path, a.CMu, a.Selection.ActiveWeights, a.Selection.Steps);

    public static DenseUpdate Restore(Snapshot saved, int n) => new(
        saved.GetNumber("decay"),
        saved.GetNumber("c1"),
        saved.GetVec("path", n),
        saved.GetNumber("cMu"),
        saved.GetVec("weights"),
        saved.GetVec("steps", saved.GetVec("weights").Count * n));

    /// <summary>A fresh matrix: <paramref name="c"/> after all the updates, as one weighted sum of outer products.</summary>
    [SkipLocalsInit]
    public static double[] Fold(Vec c, ValueList<DenseUpdate> updates, int n, int threads)
    {
        var (decay, capacity) = (1.0, 0);
        foreach (var update in updates.AsSpan())
        {
            (decay, capacity) = (decay * update.Decay, Math.Min(RowsAtOnce, capacity + 1 + update.Weights.Count));
        }

        using var rows = new Workspace(capacity * n, stackalloc double[Workspace.StackLength]);
        var sum = new OuterProductSum(decay, c, n, rows.Span, stackalloc double[capacity], threads);
        var laterDecay = 1.0;
        for (var age = updates.Count - 1; age >= 0; age--)
        {
            var update = updates[age];
            sum.Add(laterDecay * update.C1, update.Path);
            for (var k = 0; k < update.Weights.Count; k++)
            {
                sum.Add(laterDecay * update.CMu * update.Weights[k], update.Steps.AsSpan().Slice(k * n, n));
            }

            laterDecay *= update.Decay;
        }

        return sum.Finish();
    }

    public Vec AppliedToDiagonal(Vec variances) => VecAlgebra
        .Blend(Decay, variances, C1, Path.Times(Path))
        .PlusScaled(CMu, VecAlgebra.SumOfRows(Weights, Steps.Times(Steps), Path.Count));

    public Snapshot Save() => Snapshot.Empty
        .With("decay", Decay)
        .With("c1", C1)
        .With("path", Path)
        .With("cMu", CMu)
        .With("weights", Weights)
        .With("steps", Steps);

    /// <summary>Gathers rows and hands them to the rank-k kernel whenever the buffer is full.</summary>
    private ref struct OuterProductSum(double decay, Vec c, int n, Span<double> rows, Span<double> weights, int threads)
    {
        private readonly Span<double> rows = rows;
        private readonly Span<double> weights = weights;
        private readonly double[] result = Buffers.Fresh(n * n);
        private bool begun;
        private int count;

        public void Add(double weight, ReadOnlySpan<double> row)
        {
            if (weight == 0)
            {
                return;
            }

            if (count == weights.Length)
            {
                Flush();
            }

            row.CopyTo(rows[(count * n)..]);
            weights[count++] = weight;
        }

        public double[] Finish()
        {
            Flush();
            Matrices.MirrorUpper(result, n);
            return result;
        }

        private void Flush()
        {
            Matrices.RankUpdate(begun ? 1 : decay, begun ? result : c.Backing, rows[..(count * n)], weights[..count], result, count, n, threads);
            (begun, count) = (true, 0);
        }
    }
}
