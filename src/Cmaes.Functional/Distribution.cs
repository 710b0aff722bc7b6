using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Functional;

/// <summary>A principal axis of a distribution.</summary>
/// <param name="Direction">A unit vector in the user's coordinates. Its sign means nothing.</param>
/// <param name="StandardDeviation">That of the samples along it, σ included.</param>
public readonly record struct PrincipalAxis(Vec Direction, double StandardDeviation);

/// <summary>One variable of a distribution, with the standard deviation that it is sampled with.</summary>
internal readonly record struct Marginal(double Mean, double Deviation);

/// <summary>The normal distribution N(m, σ² C) that a search draws its samples from. A wrong edit throws an <see cref="ArgumentException"/>.</summary>
public sealed record Distribution
{
    private readonly Vec mean;
    private readonly double sigma;

    /// <summary>The distribution that a setup describes: independent variables with the standard deviations <c>Sigma * Scales</c>.</summary>
    public Distribution(Setup setup)
        : this(Require.NotNull(setup), new IsotropicShape(setup.Dimension))
    {
    }

    /// <summary>A distribution with a full covariance matrix, which is copied.</summary>
    /// <exception cref="ArgumentException">The mean or sigma is not valid, or the matrix is not n × n, symmetric and positive definite.</exception>
    public Distribution(Vec mean, double sigma, Matrix<double> covariance)
        : this(new Setup(mean, sigma), DenseShape.Of(CovarianceInput.Read(covariance, mean.Count), mean.Count, Factoring.Eigen))
    {
    }

    internal Distribution(Setup setup, Shape shape)
        : this(setup.Mean, setup.Sigma, setup.Scaling, shape)
    {
    }

    internal Distribution(Vec mean, double sigma, Scaling scaling, Shape shape) =>
        (this.mean, this.sigma, Scaling, Shape) = (mean, sigma, scaling, shape);

    /// <summary>The mean m. It is often a better estimate of the optimum than the best sample, and under noise nearly always.</summary>
    public Vec Mean { get => mean; init => mean = Require.Point(value, mean.Count, nameof(mean)); }

    /// <summary>The step size σ, from 1e-200 to 1e200.</summary>
    public double Sigma { get => sigma; init => sigma = Setup.CheckedSigma(value); }

    /// <summary>The variables' units, which multiply the rows and columns of the learnt matrix. Each is from 1e-60 to 1e60.</summary>
    public Vec Scales { get => Scaling.Factors(mean.Count); init => Scaling = Scaling.Of(value, mean.Count); }

    /// <summary>
    /// The longest principal axis over the shortest, with the user's scales taken out. It costs nothing to read: it is the value at the last
    /// decomposition, and an estimate in the strategies that compute no eigenvalues.
    /// </summary>
    public double AxisRatio => Shape.LongestAxis / Shape.ShortestAxis;

    internal Scaling Scaling { get; init; }

    internal Shape Shape { get; init; }

    /// <summary>σ times the longest axis: the overall size, with the user's scales taken out.</summary>
    internal double Reach => Sigma * Shape.LongestAxis;

    /// <summary>A copy of C, with the user's scales in it and without the factor σ².</summary>
    /// <exception cref="InvalidOperationException">An n × n matrix cannot fit in memory.</exception>
    public Matrix<double> Covariance()
    {
        var n = Mean.Count;
        if (!Buffers.Fit((long)n * n, copies: 2))
        {
            throw new InvalidOperationException(Invariant(
                $"A dense {n} × {n} covariance matrix needs {Buffers.Gigabytes((long)n * n, 2)}, which cannot fit in memory. Use StandardDeviations() or AxisLengths()."));
        }

        var c = Shape.Dense();
        return CreateMatrix.Dense(n, n, (i, j) => Scaling[i] * Scaling[j] * c[i * n + j]);
    }

    /// <summary>Each variable's standard deviation, σ √Cᵢᵢ.</summary>
    public Vec StandardDeviations() => Scaling.Apply(Shape.Variances().Sqrt()).Scaled(Sigma);

    /// <summary>
    /// The lengths of the principal axes, the roots of the eigenvalues of C, shortest first, with σ and the user's scales taken out.
    /// They are those of the last decomposition. The Cholesky strategies need O(n³) time for this.
    /// </summary>
    public Vec AxisLengths() => Shape.AxisLengths();

    /// <summary>The principal axes of σ² <see cref="Covariance"/>, shortest first. It takes O(n³) time.</summary>
    /// <exception cref="InvalidOperationException">An n × n matrix cannot fit in memory.</exception>
    public IReadOnlyList<PrincipalAxis> PrincipalAxes()
    {
        var (n, c) = (Mean.Count, Covariance().ToRowMajorArray());
        var (variances, rows) = (new double[n], new double[n * n]);
        PrincipalAxis Axis(double variance, int k) => new(Vec.Of(rows.AsSpan(k * n, n)), Sigma * Math.Sqrt(Math.Max(variance, 0)));
        return Numerics.SymmetricEigen.TryDecompose(c, variances, rows, n)
            ? new ValueList<PrincipalAxis>([.. variances.Select(Axis)])
            : throw new InvalidOperationException("The covariance matrix is not finite.");
    }

    /// <summary>Independent samples. They are a pure function of the distribution and <paramref name="random"/>.</summary>
    /// <exception cref="ArgumentException">The count is below 1.</exception>
    public Samples Sample(RandomKey random, int count) =>
        new(Shape.Draw(this, new Variates(random, Require.That(count, count >= 1, "at least 1"), Mean.Count), threads: 1));

    /// <summary>A point in coordinates where the samples are standard normal. Its length is the point's Mahalanobis distance from the mean.</summary>
    /// <exception cref="ArgumentException">The length is not the dimension.</exception>
    public Vec Whiten(Vec point) => Shape.Whiten(Scaling.Remove(Require.Length(point, Mean.Count) - Mean) / Sigma);

    /// <summary>The same distribution around another mean.</summary>
    /// <exception cref="ArgumentException">The mean is not finite or has another dimension.</exception>
    public Distribution WithMean(Vec mean) => this with { Mean = mean };

    /// <summary>The same distribution with another σ.</summary>
    /// <exception cref="ArgumentException">It is not between 1e-200 and 1e200.</exception>
    public Distribution WithSigma(double sigma) => this with { Sigma = sigma };

    /// <summary>The distribution whose <see cref="Covariance"/> is this matrix, which is copied. The mean, σ and the scales stay.</summary>
    /// <exception cref="ArgumentException">
    /// The matrix is not n × n, symmetric and positive definite, or its condition number is above 1e14 once the scales are taken out.
    /// </exception>
    public Distribution WithCovariance(Matrix<double> covariance)
    {
        var n = Mean.Count;
        var fits = Require.NotNull(covariance).RowCount == n && covariance.ColumnCount == n;
        var unscaled = fits ? CreateMatrix.Dense(n, n, (i, j) => covariance[i, j] / (Scaling[i] * Scaling[j])) : covariance;
        return this with { Shape = DenseShape.Of(CovarianceInput.ReadInitial(unscaled, n), n, Factoring.Eigen) };
    }

    /// <summary>The distribution with σ multiplied by a factor, and kept between 1e-200 and 1e200.</summary>
    /// <exception cref="ArgumentException">The factor is not positive and finite.</exception>
    public Distribution Stretch(double factor) => this with { Sigma = Bounded(Sigma * Require.Positive(factor)) };

    /// <summary>The distribution with the scale of variable i multiplied by <c>factors[i]</c>, and kept between 1e-60 and 1e60.</summary>
    /// <exception cref="ArgumentException">The length is not the dimension, or a factor is not positive and finite.</exception>
    public Distribution Stretch(Vec factors)
    {
        var scales = Scaling.Apply(Require.Length(factors, Mean.Count));
        if (!Scaling.AreAllowed(scales))
        {
            Require.Each(factors, x => x > 0 && double.IsFinite(x), "a finite number above 0");
            scales = scales.Map(x => Math.Clamp(x, Setup.LeastScale, Setup.MostScale));
        }

        return this with { Scaling = Scaling.OfAllowed(scales) };
    }

    /// <summary>The distribution as plain data, for <see cref="State.Save"/>.</summary>
    public Snapshot ToSnapshot() => Snapshot.Empty
        .With("mean", Mean)
        .With("sigma", Sigma)
        .With("scales", Scaling.Stored)
        .With("covariance", Shape.Save());

    /// <summary>The distribution that <see cref="ToSnapshot"/> was called on. It must have been made in the same way as this one, in the same dimension.</summary>
    /// <exception cref="InvalidDataException">The snapshot is not of such a distribution.</exception>
    public Distribution Restore(Snapshot saved) => new(
        Require.Point(Require.NotNull(saved).GetVec("mean", Mean.Count), "mean"),
        Setup.CheckedSigma(saved.GetNumber("sigma")),
        saved.GetVec("scales") is { Count: > 0 } scales ? Scaling.Of(scales, Mean.Count) : default,
        Shape.Restore(saved.GetChild("covariance")));

    /// <inheritdoc/>
    public override string ToString() => Invariant($"Distribution {{ Mean = {Mean:G6}, Sigma = {Sigma:G6}, AxisRatio = {AxisRatio:G4} }}");

    /// <summary>The standard deviation that one variable is sampled with. Unlike <see cref="StandardDeviations"/>, it folds in no pending update.</summary>
    internal double Deviation(int variable) => Sigma * Scaling[variable] * Math.Sqrt(Shape.Variance(variable));

    /// <summary>The same covariance with a mean that needs no check, and σ kept within its limits.</summary>
    internal Distribution At(Vec mean, double sigma) => new(mean, Bounded(sigma), Scaling, Shape);

    internal static double Bounded(double sigma) => Math.Clamp(sigma, Setup.LeastSigma, Setup.MostSigma);
}
