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

    /// <summary>Whether only the better of a mirrored pair can be a parent, under a step-size rule that reads p_σ.</summary>
    public virtual bool SelectsPairwise => true;

    /// <summary>Whether C learns from the samples directly, and not only from p_c.</summary>
    public virtual bool HasRankMu => true;

    /// <summary>Whether C is an n × n matrix, and a generation is held in memory.</summary>
    public virtual bool IsDense => false;

    /// <summary>The first shape. A dense model may be given an initial covariance, row-major; otherwise that is empty.</summary>
    public abstract Shape Start(Parameters parameters, Vec covariance);

    /// <summary>The covariance of a shape of another representation, in this model's.</summary>
    public virtual Shape Holding(Shape given, Parameters parameters) =>
        given is IsotropicShape ? Start(parameters, covariance: default)
        : IsDense ? Start(parameters, given.Dense())
        : throw new ArgumentException($"{Name} cannot hold that covariance matrix. Edit the distribution's Scales, or use Cma.Full or Cma.Cholesky.");

    /// <summary>The vectors z of one generation (eq. 38).</summary>
    public virtual Variates Variates(RandomKey random, Parameters p, bool mirrored) => new(random, p.PopulationSize, p.Dimension) { Mirrored = mirrored };

    public virtual double RawWeight(int rank, int lambda) => DefaultRates.RawWeight(rank, lambda);

    public virtual double CSigma(double n, double muEff) => DefaultRates.CSigma(n, muEff);

    public virtual double DSigma(double n, double muEff, double cSigma) => DefaultRates.DSigma(n, muEff, cSigma);

    public virtual double Cc(double n, double muEff, int storedVectors) => DefaultRates.Cc(n, muEff);

    public virtual double C1(double n, double muEff) => DefaultRates.C1(n, muEff);

    /// <summary>c_μ before it is capped at 1 − c₁.</summary>
    public virtual double CMu(double n, double muEff, int lambda) => HasRankMu ? DefaultRates.CMu(n, muEff) : 0;

    /// <summary>The size of the negative weights' sum, given the one that balances the positive update and the most that keeps C positive definite.</summary>
    public virtual double NegativeWeightSum(double balanced, double definite) => Math.Min(balanced, definite);

    public virtual int StoredVectors(int n) => 0;

    public virtual int DecompositionLag(double n, double learningRate) => 1;
}
