using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// A covariance matrix C = A Aᵀ in one of its representations. It is all that differs between the strategies.
/// The cheap members describe the A that samples are drawn with, which may lag behind C.
/// </summary>
internal abstract record Shape(int Dimension)
{
    /// <summary>The condition number at which a shape stops stretching. It lies above ConditionCov's 1e14, and within double precision.</summary>
    public const double MostCondition = 3e14;

    public abstract double ShortestAxis { get; }

    public abstract double LongestAxis { get; }

    /// <summary>The condition number of the part of C that rounding errors limit.</summary>
    public virtual double Condition => PortableMath.PowInt(LongestAxis / ShortestAxis, 2);

    /// <summary>The variance that one variable is sampled with.</summary>
    public abstract double Variance(int variable);

    /// <summary>Every <see cref="Variance"/>, to the bit.</summary>
    public virtual Vec SampledVariances() => Vec.Generate(Dimension, Variance);

    /// <summary>One element of principal axis number <paramref name="axis"/>, or of the nearest thing that the representation has.</summary>
    public virtual double Axis(int axis, int variable) => axis == variable ? Math.Sqrt(Variance(variable)) : 0;

    /// <summary>The diagonal of C.</summary>
    public virtual Vec Variances() => Vec.Generate(Dimension, Variance);

    /// <summary>The roots of the eigenvalues, ascending.</summary>
    public abstract Vec AxisLengths();

    /// <summary>C, row-major.</summary>
    public abstract Vec Dense();

    /// <summary>A⁻¹ y.</summary>
    public abstract Vec Whiten(Vec step);

    /// <summary>What feeds p_σ for a step: C^(−1/2) y, or A⁻¹ y where the symmetric root is not at hand.</summary>
    public virtual Vec Sphered(Vec step) => Whiten(step);

    /// <summary>Whether the other shape is of the same representation.</summary>
    public virtual bool IsLike(Shape other) => other.GetType() == GetType();

    /// <summary>This covariance with the rates and limits that a shape of the same representation has.</summary>
    public virtual Shape TunedLike(Shape other) => this;

    /// <summary>The operations, for each variable, that <see cref="AxisLengths"/> takes.</summary>
    public virtual double AxisCost => (double)Dimension * Dimension;

    /// <summary>The samples m + σ A z for the given z.</summary>
    public abstract Draw Draw(Distribution distribution, Variates variates, int threads);

    /// <summary>The shape after one generation (eq. 47).</summary>
    public abstract Shape Adapt(Adaptation adaptation);

    /// <summary>The shape with every axis multiplied by a power of two. Only shapes whose size can drift are asked.</summary>
    public virtual Shape Scaled(double factor) => throw new System.Diagnostics.UnreachableException();

    public abstract Snapshot Save();

    /// <summary>A saved shape of this one's kind and dimension.</summary>
    public abstract Shape Restore(Snapshot saved);
}

/// <summary>The terms of C ← Decay C + C1 p_c p_cᵀ + CMu Σ w°ᵢ yᵢ yᵢᵀ (eq. 47).</summary>
internal readonly record struct Adaptation(double Decay, double C1, Vec Path, double CMu, Selection Selection)
{
    /// <summary>Whether this generation's step was left out of p_c.</summary>
    public required bool Stalled { get; init; }

    /// <summary>Σ wᵢ, without the negative weights that injected points did not get.</summary>
    public required double WeightSum { get; init; }

    public required double MuEff { get; init; }

    public required int DecompositionLag { get; init; }

    public required long Generation { get; init; }

    public required int Threads { get; init; }
}
