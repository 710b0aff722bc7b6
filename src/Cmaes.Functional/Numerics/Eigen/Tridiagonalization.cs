using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>
/// Householder's reduction A = Q T Qᵀ, with Q = H₀ H₁ ⋯ and Hₖ = I − τₖ uₖ uₖᵀ. Each step's update A −= v wᵀ + w vᵀ is
/// made in the same pass as the next step's product A u, so the matrix is read once a step.
/// </summary>
[SkipLocalsInit]
internal static unsafe class Tridiagonalization<TV>
    where TV : unmanaged, ILanes<TV>
{
    public const int WorkRows = 4;

    // A column whose squared norm is this far below the matrix's counts as zero.
    private const double Negligible = 1e-200;

    /// <summary>
    /// The first column that row i of A must hold. The last 32 rows and the 8 × 8 blocks on the diagonal
    /// are kept on both sides of it, which spares them the sums along rows.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static int FirstColumn(int i, int n) => Math.Min(i & ~7, Corner(n));

    /// <summary>Destroys a, whose padding is zero, and writes uₖ to row k of reflectors from column (k + 1) &amp; ~7 on.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Reduce(double* a, nint stride, int n, double* diagonal, double* offDiagonal, double* reflectors, double* taus, double* work)
    {
        int padded = Simd.Padded(n), corner = Corner(n);
        double* w = work, down = w + padded, across = down + padded, v = across + padded;
        for (int j = 0; j < 4 * padded; j += 8) TV.Store(work + j, default);
        for (int k = 0; k < n; k++)
        {
            double* row = a + k * stride, u = reflectors + k * stride;
            int first = (k + 1) & ~7;
            diagonal[k] = Math.FusedMultiplyAdd(-2 * v[k], w[k], row[k]);
            if (k == n - 1) break;

            TV vk = TV.All(v[k]), wk = TV.All(w[k]), squares = default, next = TV.All(k + 1), index = TV.Indices() + TV.All(first);
            TV beyond = TV.Less(next, index), live = TV.Less(TV.All(k), index), head = default;
            for (int j = first; j < padded; j += 8)
            {
                TV x = TV.Fnma(wk, TV.Load(v + j), TV.Fnma(vk, TV.Load(w + j), TV.Load(row + j)));
                if (j == first) head = x &= beyond;
                TV.Store(u + j, x);
                squares = TV.Fma(x, x, squares);
            }
            double alpha = Math.FusedMultiplyAdd(-w[k], v[k + 1], Math.FusedMultiplyAdd(-v[k], w[k + 1], row[k + 1])), rest = TV.Sum(squares), tau = 0;
            offDiagonal[k] = alpha;
            if (rest > Negligible)
            {
                double squared = Math.FusedMultiplyAdd(alpha, alpha, rest), norm = Math.CopySign(Math.Sqrt(squared), alpha);
                offDiagonal[k] = -norm;
                tau = 1 / Math.FusedMultiplyAdd(alpha, norm, squared);
                TV.Store(u + first, TV.Select(beyond, head, TV.All(alpha + norm) & live));
            }
            taus[k] = tau;

            var pass = new Pass { A = a, Stride = stride, Padded = padded, V = v, W = w, U = u, Down = down, Across = across };
            if (TV.ManyRegisters)
            {
                for (int i = (k + 1) & ~3; i < corner; i += 4) UpperRows<N4>(&pass, i);
            }
            else
            {
                for (int i = (k + 1) & ~1; i < corner; i += 2) UpperRows<N2>(&pass, i);
            }
            CornerRows(&pass, Math.Max(k + 1, corner), n);

            // w = τAu − ½τ²(uᵀAu)u
            TV along = default;
            for (int j = first; j < padded; j += 8)
            {
                TV p = TV.Load(down + j) + TV.Load(across + j);
                if (j == first) p &= live;
                TV.Store(w + j, p);
                TV.Store(down + j, default);
                along = TV.Fma(p, TV.Load(u + j), along);
            }
            TV factor = TV.All(tau), shift = TV.All(0.5 * tau * TV.Sum(along));
            for (int j = first; j < padded; j += 8) TV.Store(w + j, factor * TV.Fnma(shift, TV.Load(u + j), TV.Load(w + j)));
            v = u;
        }
    }

    [MethodImpl(Compile.Inline)]
    private static int Corner(int n) => Math.Max(0, Simd.Padded(n) - 32);

    [MethodImpl(Compile.Hot)]
    private static void UpperRows<TRows>(Pass* pass, nint i)
        where TRows : unmanaged, ICount
    {
        // The vectors are reached as offsets from one pointer, and so are the rows, to spare registers.
        nint stride = pass->Stride, first = i & ~7, w = (nint)(pass->W - pass->V), u = (nint)(pass->U - pass->V), down = (nint)(pass->Down - pass->V);
        double* own = pass->V + i, v = pass->V + first, end = pass->V + pass->Padded, a = pass->A + i * stride + first;
        Row r0 = new(own, w, u), r1 = new(own + 1, w, u), r2 = default, r3 = default;
        if (sizeof(TRows) > 2) { r2 = new(own + 2, w, u); r3 = new(own + 3, w, u); }
        TV vj = TV.Load(v), wj = TV.Load(v + w), sum = TV.Load(v + down);
        r0.Update(a, vj, wj, ref sum);
        r1.Update(a + stride, vj, wj, ref sum);
        if (sizeof(TRows) > 2) { r2.Update(a + 2 * stride, vj, wj, ref sum); r3.Update(a + 3 * stride, vj, wj, ref sum); }
        TV.Store(v + down, sum);
        TV s0 = default, s1 = default, s2 = default, s3 = default;
        for (v += 8, a += 8; v < end; v += 8, a += 8)
        {
            vj = TV.Load(v);
            wj = TV.Load(v + w);
            sum = TV.Load(v + down);
            TV uj = TV.Load(v + u);
            s0 = TV.Fma(r0.Update(a, vj, wj, ref sum), uj, s0);
            s1 = TV.Fma(r1.Update(a + stride, vj, wj, ref sum), uj, s1);
            if (sizeof(TRows) > 2)
            {
                s2 = TV.Fma(r2.Update(a + 2 * stride, vj, wj, ref sum), uj, s2);
                s3 = TV.Fma(r3.Update(a + 3 * stride, vj, wj, ref sum), uj, s3);
            }
            TV.Store(v + down, sum);
        }
        double* across = pass->Across + i;
        across[0] = TV.Sum(s0);
        across[1] = TV.Sum(s1);
        if (sizeof(TRows) > 2) { across[2] = TV.Sum(s2); across[3] = TV.Sum(s3); }
    }

    [MethodImpl(Compile.Inline)]
    private static void CornerRows(Pass* pass, int from, int to)
    {
        int first = from & ~7;
        if (!TV.ManyRegisters)
        {
            for (int j = first; j < to; j += 8) CornerColumns<N1>(pass, from, to, j);
        }
        else if (to - first <= 8) CornerColumns<N1>(pass, from, to, first);
        else if (to - first <= 16) CornerColumns<N2>(pass, from, to, first);
        else if (to - first <= 24) CornerColumns<N3>(pass, from, to, first);
        else CornerColumns<N4>(pass, from, to, first);
    }

    [MethodImpl(Compile.Hot)]
    private static void CornerColumns<TGroups>(Pass* pass, nint from, nint to, nint j)
        where TGroups : unmanaged, ICount
    {
        double* v = pass->V, w = pass->W, u = pass->U, a = pass->A + from * pass->Stride + j;
        TileRow<TV, TGroups> vj = default, wj = default, sum = default, x = default;
        vj.Load(v + j);
        wj.Load(w + j);
        sum.Load(pass->Down + j);
        for (nint i = from, stride = pass->Stride; i < to; i++, a += stride)
        {
            x.Load(a);
            x.Subtract(TV.All(v[i]), wj);
            x.Subtract(TV.All(w[i]), vj);
            x.Store(a);
            sum.Add(TV.All(u[i]), x);
        }
        sum.Store(pass->Down + j);
    }

    // A u is gathered in two parts: Down sums down the columns, and Across along the rows.
    private struct Pass
    {
        public double* A, V, W, U, Down, Across;
        public nint Stride, Padded;
    }

    // A row's own elements of v, w and u. With few registers they are read afresh at every use.
    private readonly struct Row
    {
        private readonly TV _v, _w, _u;
        private readonly double* _own;
        private readonly nint _toW, _toU;

        [MethodImpl(Compile.Inline)]
        public Row(double* own, nint toW, nint toU)
        {
            _own = own;
            _toW = toW;
            _toU = toU;
            _v = TV.All(*own);
            _w = TV.All(own[toW]);
            _u = TV.All(own[toU]);
        }

        [MethodImpl(Compile.Inline)]
        public TV Update(double* a, TV vj, TV wj, ref TV down)
        {
            TV x = TV.Fnma(TV.ManyRegisters ? _v : TV.All(*_own), wj, TV.Load(a));
            x = TV.Fnma(TV.ManyRegisters ? _w : TV.All(_own[_toW]), vj, x);
            TV.Store(a, x);
            down = TV.Fma(TV.ManyRegisters ? _u : TV.All(_own[_toU]), x, down);
            return x;
        }
    }
}
