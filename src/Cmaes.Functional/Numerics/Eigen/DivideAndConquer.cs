using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>
/// Cuppen's method: a tridiagonal matrix is two smaller ones plus a term of rank one, and joining their
/// eigensystems is mostly a matrix product. Errors are relative to the largest eigenvalue.
/// </summary>
internal readonly unsafe struct DivideAndConquer<TV>
    where TV : unmanaged, ILanes<TV>
{
    private const int LeafSize = 24;
    private const double Epsilon = 1.0 / (1L << 53);

    // The halves of the columns in which a row is not zero.
    private const int Left = 1, Right = 2;

    private readonly double* _d, _e, _z, _gathered, _mixing, _weights, _rest;
    private readonly int* _order, _slots, _halves, _kept;
    private readonly nint _stride;
    private readonly int _threads;

    /// <summary>For the diagonal d, the off-diagonal e and an identity matrix z with padded rows. Gathered needs room for n × n elements.</summary>
    public DivideAndConquer(double* d, double* e, double* z, nint stride, int n, double* gathered, double* work, int threads)
    {
        _d = d;
        _e = e;
        _z = z;
        _stride = stride;
        _gathered = gathered;
        _threads = threads;
        _mixing = work;
        _weights = work + n * stride;
        _order = (int*)(_weights + stride);
        _slots = _order + stride;
        _halves = _slots + stride;
        _kept = _halves + stride;
        _rest = (double*)(_kept + stride);
    }

    public static long WorkLength(int n, int stride) => (n + 3L) * stride + SecularEquation<TV>.WorkRows * (stride + 8) + TridiagonalQr<TV>.WorkLength(LeafSize);

    /// <summary>Turns d[from..to] into eigenvalues, in no order, and those rows of z into their eigenvectors.</summary>
    public bool TrySolve(int from, int to)
    {
        if (to - from <= LeafSize) return TridiagonalQr<TV>.TryDiagonalize(_d + from, _e + from, to - from, _z + from * _stride + from, _stride, _rest);
        int middle = from + ((to - from + 8) / 2 & ~7);
        double coupling = _e[middle - 1];
        _d[middle - 1] -= Math.Abs(coupling);
        _d[middle] -= Math.Abs(coupling);
        return TrySolve(from, middle) && TrySolve(middle, to) && TryJoin(_d + from, _z + from * _stride + from, middle - from, to - from, coupling);
    }

    [MethodImpl(Compile.Hot)]
    private bool TryJoin(double* d, double* z, int half, int n, double coupling)
    {
        double root = Math.Sqrt(Math.Abs(coupling));
        for (int i = 0; i < n; i++)
        {
            _weights[i] = i < half ? root * z[i * _stride + half - 1] : Math.CopySign(root, coupling) * z[i * _stride + half];
            _halves[i] = i < half ? Left : Right;
        }
        int k = Deflate(d, z, n, 2 * Math.Abs(coupling));
        if (k == 0) return true;

        // Gathering the rows as left, both, right lets each half of the product skip a block of zeros.
        var equation = new SecularEquation<TV>(_rest, _stride + 8);
        int lefts = 0, rights = 0;
        for (int j = 0; j < k; j++)
        {
            lefts += _halves[_kept[j]] == Left ? 1 : 0;
            rights += _halves[_kept[j]] == Right ? 1 : 0;
        }
        int* nextSlot = stackalloc int[] { 0, 0, k - rights, lefts };
        for (int j = 0; j < k; j++)
        {
            int row = _kept[j], halves = _halves[row], start = halves == Right ? half : 0, end = halves == Left ? half : n;
            equation.Poles[j] = d[row];
            equation.Weights[j] = _weights[row];
            _slots[j] = nextSlot[halves]++;
            Elementwise<TV>.Copy(z + row * _stride + start, _gathered + _slots[j] * n + start, end - start);
            _halves[row] = 0;
        }

        // The first k rows will hold the product, so the finished rows among them move to vacated ones.
        for (int row = 0, vacant = k; row < k; row++)
        {
            if (_halves[row] == 0) continue;
            while (_halves[vacant] != 0) vacant++;
            d[vacant] = d[row];
            Elementwise<TV>.Copy(z + row * _stride, z + vacant++ * _stride, n);
        }

        nint stride = Math.Min(_stride, Simd.Padded(k) | 8);
        if (!equation.TrySolve(k, d, _mixing, stride, _slots)) return false;
        var left = new Panel { Rows = k, Columns = half, Depth = k - rights, A = _mixing, ARow = 1, AStep = stride, B = _gathered, BStep = n, C = z, CRow = _stride };
        var right = left with { Columns = n - half, Depth = k - lefts, A = _mixing + lefts * stride, B = _gathered + lefts * n + half, C = z + half };
        Product<TV>.Run(&left, Triangle.None, _threads);
        Product<TV>.Run(&right, Triangle.None, _threads);
        return true;
    }

    // A row is already an eigenvector if its weight is negligible, or can be rotated into a neighbour of nearly
    // the same value. Lists the other rows by ascending value, and returns their number.
    [MethodImpl(Compile.Hot)]
    private int Deflate(double* d, double* z, int n, double squaredNorm)
    {
        Ranking<TV>.Rank(d, n, _slots);
        for (int i = 0; i < n; i++) _order[_slots[i]] = i;
        double size = Math.Max(Math.Max(-d[_order[0]], d[_order[n - 1]]), Math.Max(squaredNorm, 1e-20));
        double tolerance = 8 * Epsilon * size, norm = Math.Sqrt(squaredNorm);
        int k = 0;
        for (int i = 0; i < n; i++)
        {
            int row = _order[i];
            double weight = _weights[row];
            if (norm * Math.Abs(weight) <= tolerance) continue;
            if (k > 0)
            {
                int previous = _kept[k - 1];
                double other = _weights[previous], squares = Math.FusedMultiplyAdd(weight, weight, other * other), gap = d[row] - d[previous];
                if (Math.Abs(gap * weight * other) <= tolerance * squares)
                {
                    double length = Math.Sqrt(squares), cosine = weight / length, sine = other / length;
                    Rotate(z + previous * _stride, z + row * _stride, n, cosine, sine);
                    d[previous] += gap * sine * sine;
                    d[row] -= gap * sine * sine;
                    _weights[row] = length;
                    _halves[row] |= _halves[previous];
                    k--;
                }
            }
            _kept[k++] = row;
        }
        return k;
    }

    [MethodImpl(Compile.Inline)]
    private static void Rotate(double* x, double* y, int n, double cosine, double sine)
    {
        TV c = TV.All(cosine), s = TV.All(sine);
        for (int j = 0; j < n; j += 8)
        {
            TV a = TV.Load(x + j), b = TV.Load(y + j);
            TV.Store(x + j, TV.Fnma(s, b, c * a));
            TV.Store(y + j, TV.Fma(s, a, c * b));
        }
    }
}
