using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>
/// The eigensystem of D + w wᵀ, for k distinct ascending poles dⱼ and weights that are not negligible.
/// The eigenvalues are the roots of f(λ) = 1 + Σ wⱼ²/(dⱼ − λ), and are found eight at a time, one to a lane.
/// </summary>
internal readonly unsafe struct SecularEquation<TV>
    where TV : unmanaged, ILanes<TV>
{
    public const int WorkRows = 6;

    private const double Epsilon = 1.0 / (1L << 53);
    private const int MostIterations = 400;

    // Root i is kept as its nearest pole plus an offset, so that its distance to every pole is accurate.
    private readonly double* _origins, _offsets, _gaps, _exactWeights;

    /// <summary>Each of the rows of work needs room for k elements in whole groups, and one more.</summary>
    public SecularEquation(double* work, nint stride)
    {
        Poles = work;
        Weights = work + stride;
        _origins = work + 2 * stride;
        _offsets = work + 3 * stride;
        _gaps = work + 4 * stride;
        _exactWeights = work + 5 * stride;
    }

    public double* Poles { get; }

    public double* Weights { get; }

    /// <summary>Writes root i to values[i], and element j of its unit eigenvector to vectors[slots[j]·stride + i].</summary>
    [MethodImpl(Compile.Hot)]
    public bool TrySolve(int k, double* values, double* vectors, nint stride, int* slots)
    {
        for (int i = 0; i < k - 1; i++) _gaps[i] = Poles[i + 1] - Poles[i];

        // The last root is at most ‖w‖² above its pole. A weightless pole twice as far makes it like the others.
        _gaps[k - 1] = 2.001 * DotProducts<TV>.Dot(Weights, Weights, k);
        Weights[k] = 0;
        for (int first = 0; first < k; first += 8)
        {
            if (!TryFindRoots(k, first)) return false;
        }
        for (int i = 0; i < k; i++) values[i] = _origins[i] + _offsets[i];
        for (int first = 0; first < k; first += 8) RecoverWeights(k, first);
        for (int first = 0; first < k; first += 8) WriteVectors(k, first, vectors, stride, slots);
        return true;
    }

    // Li's "middle way": f is modelled as c + s/(dᵢ − λ) + S/(dᵢ₊₁ − λ), and bisection guards the model's root.
    [MethodImpl(Compile.Hot)]
    private bool TryFindRoots(int k, int first)
    {
        TV gap = TV.Load(_gaps + first), origin = TV.Load(Poles + first), offset = TV.All(0.5) * gap, one = TV.All(1), zero = default;
        TV open = Simd.First<TV>(k - first), low = default, high = offset, left = default, right = gap;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            Sums sums;
            Evaluate(k, first, origin, offset, &sums);
            TV f = one + sums.Below + sums.Above, negative = TV.Less(f, zero);
            TV toLeft = left - offset, toRight = right - offset, s, bigS;
            if (iteration == 0)
            {
                // The midpoint tells which pole is nearer. The first model gives both poles their true weights.
                s = TV.Load(Weights + first) * TV.Load(Weights + first);
                bigS = TV.Load(Weights + first + 1) * TV.Load(Weights + first + 1);
                origin = TV.Select(negative, TV.Load(Poles + first + 1), origin);
                left = negative & (zero - gap);
                right = TV.Select(negative, zero, gap);
                offset = TV.Select(negative, zero - offset, offset);
                high = TV.Select(negative, zero, high);
            }
            else
            {
                s = toLeft * toLeft * sums.BelowSlope;
                bigS = toRight * toRight * sums.AboveSlope;
            }
            low = TV.Select(negative, offset, low);
            high = TV.Select(negative, high, offset);
            TV next = ModelRoot(f - s / toLeft - bigS / toRight, s, bigS, left, right);

            TV size = TV.Abs(offset);
            open &= TV.Less(TV.All(8 * Epsilon) * (one + sums.Above - sums.Below), TV.Abs(f)) & TV.Less(TV.All(4 * Epsilon) * size, high - low);

            // Convergence is quadratic, so a step this small leaves an error below the last bit.
            TV final = iteration == 0 ? zero : TV.Less(TV.Abs(next - offset), TV.All(1.0 / (1 << 28)) * size);
            TV trusted = final | (TV.Less(low, next) & TV.Less(next, high));
            offset = TV.Select(open, TV.Select(trusted, next, TV.All(0.5) * (low + high)), offset);
            open = TV.Select(final, zero, open);
            if (TV.Sum(open & one) == 0)
            {
                TV.Store(_origins + first, origin);
                TV.Store(_offsets + first, offset);
                return true;
            }
        }
        return false;
    }

    // The root between left and right, one of which is zero, of c + s/(left − x) + S/(right − x).
    [MethodImpl(Compile.Inline)]
    private static TV ModelRoot(TV c, TV s, TV bigS, TV left, TV right)
    {
        TV a = TV.Fma(c, left + right, s + bigS), b = TV.Fma(s, right, bigS * left), t = TV.Fma(c, right - left, bigS - s);
        TV root = TV.Sqrt(TV.Fma(t, t, TV.All(4) * s * bigS)), positive = TV.Less(default, a);
        return TV.Select(positive, b + b, a - root) / TV.Select(positive, a + root, c + c);
    }

    // Both sums run from the far poles to the near ones, which is from small terms to large.
    [MethodImpl(Compile.Hot)]
    private void Evaluate(int k, int first, TV origin, TV offset, Sums* sums)
    {
        double* d = Poles, w = Weights;
        TV below = default, belowSlope = default, above = default, aboveSlope = default, index = TV.Indices() + TV.All(first);
        int end = Math.Min(k, first + 8);
        for (nint j = 0; j < first; j++)
        {
            TV weight = TV.All(w[j]), t = weight / (TV.All(d[j]) - origin - offset);
            below = TV.Fma(weight, t, below);
            belowSlope = TV.Fma(t, t, belowSlope);
        }
        for (nint j = k - 1; j >= end; j--)
        {
            TV weight = TV.All(w[j]), t = weight / (TV.All(d[j]) - origin - offset);
            above = TV.Fma(weight, t, above);
            aboveSlope = TV.Fma(t, t, aboveSlope);
        }
        for (int j = first; j < end; j++)
        {
            TV weight = TV.All(w[j]), t = weight / (TV.All(d[j]) - origin - offset);
            TV upper = t & TV.Less(index, TV.All(j)), lower = t ^ upper;
            below = TV.Fma(weight, lower, below);
            belowSlope = TV.Fma(lower, lower, belowSlope);
            above = TV.Fma(weight, upper, above);
            aboveSlope = TV.Fma(upper, upper, aboveSlope);
        }
        sums->Below = below;
        sums->BelowSlope = belowSlope;
        sums->Above = above;
        sums->AboveSlope = aboveSlope;
    }

    // Gu and Eisenstat: the computed roots are exact for the weights ŵⱼ² = Πᵢ(λᵢ − dⱼ)/Πᵢ≠ⱼ(dᵢ − dⱼ),
    // and vectors built from those are orthogonal however close the roots lie.
    [MethodImpl(Compile.Hot)]
    private void RecoverWeights(int k, int first)
    {
        double* d = Poles, origins = _origins, offsets = _offsets;
        TV pole = TV.Load(d + first), product = TV.All(1), one = product;
        for (nint i = 0; i < k; i++)
        {
            TV distance = TV.All(d[i]) - pole;
            if ((i & ~7) == first) distance = TV.Select(TV.Less(default, TV.Abs(distance)), distance, one);
            product *= (TV.All(origins[i]) - pole + TV.All(offsets[i])) / distance;
        }
        TV.Store(_exactWeights + first, TV.Sqrt(TV.Abs(product)) | (TV.Load(Weights + first) & TV.All(-0.0)));
    }

    [MethodImpl(Compile.Hot)]
    private void WriteVectors(int k, int first, double* vectors, nint stride, int* slots)
    {
        double* d = Poles, w = _exactWeights, column = vectors + first;
        TV origin = TV.Load(_origins + first), offset = TV.Load(_offsets + first), squares = default;
        for (nint j = 0; j < k; j++)
        {
            TV element = TV.All(w[j]) / (TV.All(d[j]) - origin - offset);
            TV.Store(column + slots[j] * stride, element);
            squares = TV.Fma(element, element, squares);
        }
        TV scale = TV.All(1) / TV.Sqrt(squares);
        for (nint j = 0; j < k; j++) TV.Store(column + j * stride, scale * TV.Load(column + j * stride));
    }

    // The terms of f − 1 and of f′ from the poles below and above each root.
    private struct Sums
    {
        public TV Below, BelowSlope, Above, AboveSlope;
    }
}
