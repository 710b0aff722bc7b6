using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>What tells one strategy from another: its representation of C and its default parameters. The defaults here are the tutorial's.</summary>
internal abstract record Model
{
    public abstract string Name { get; }

    public virtual StepSizeRule DefaultRule => StepSizeRule.Cumulative;

    /// <summary>Whether p_c stalls while p_σ is long (h in eq. 45).</summary>
    public virtual bool StallsPath => true;

    /// <summary>Whether samples are mirrored unless the user says otherwise.</summary>
    public virtual bool Mirrors => false;

    /// <summary>Whether mirrored pairs lie along orthogonal directions. It takes a dense model, which draws a generation at once.</summary>
    public virtual bool Orthogonal => false;

    /// <summary>Whether only the better of a mirrored pair can be a parent, under a step-size rule that reads p_σ.</summary>
    public virtual bool SelectsPairwise => true;

    /// <summary>Whether C learns from the samples directly, and not only from p_c.</summary>
    public virtual bool HasRankMu => true;

    /// <summary>Whether C is an n × n matrix, and a generation is held in memory.</summary>
    public virtual bool IsDense => false;

    /// <summary>The first shape. A dense model may be given an initial covariance, row-major; otherwise that is empty.</summary>
    public abstract Shape Start(Parameters parameters, Vec covariance);

    /// <summary>Whether z is made of ±1 instead of normal numbers.</summary>
    public virtual bool DrawsSigns(int n) => false;

    /// <summary>Whether each sample uses only a random few of the stored paths.</summary>
    public virtual bool UsesFewPaths(int n) => false;

    /// <summary>w′ for a one-based rank (eq. 49).</summary>
    public virtual double RawWeight(int rank, int lambda) => PortableMath.Log((lambda + 1) / 2.0) - PortableMath.Log(rank);

    public virtual double CSigma(double n, double muEff) => (muEff + 2) / (n + muEff + 5);

    public virtual double DSigma(double n, double muEff, double cSigma) => 1 + cSigma + 2 * Math.Max(0, Math.Sqrt((muEff - 1) / (n + 1)) - 1);

    public virtual double Cc(double n, double muEff, int storedVectors) => (4 + muEff / n) / (n + 4 + 2 * muEff / n);

    public virtual double C1(double n, double muEff) => 2 / ((n + 1.3) * (n + 1.3) + muEff);

    /// <summary>c_μ before it is capped at 1 − c₁.</summary>
    public virtual double CMu(double n, double muEff, int lambda) => HasRankMu ? 2 * (0.25 + muEff + 1 / muEff - 2) / ((n + 2) * (n + 2) + muEff) : 0;

    /// <summary>The size of the negative weights' sum, given the one that balances the positive update and the most that keeps C positive definite.</summary>
    public virtual double NegativeWeightSum(double balanced, double definite) => Math.Min(balanced, definite);

    public virtual int StoredVectors(int n) => 0;

    public virtual int DecompositionLag(double n, double learningRate) => 1;
}
