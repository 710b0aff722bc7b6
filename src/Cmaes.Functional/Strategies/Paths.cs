using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>The evolution paths: fading sums of the mean's steps, in units of σ and the user's scales.</summary>
public sealed record Paths
{
    internal Paths(Vec sigma, Vec covariance, bool stalled) => (Sigma, Covariance, Stalled) = (sigma, covariance, stalled);

    /// <summary>p_σ, which is standard normal under random selection (eq. 43). It stays 0 where neither the strategy nor its step-size rule reads it.</summary>
    public Vec Sigma { get; }

    /// <summary>p_c, which feeds the rank-one update (eq. 45).</summary>
    public Vec Covariance { get; internal init; }

    /// <summary>Whether the latest step was left out of p_c because p_σ was too long: h = 0.</summary>
    public bool Stalled { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"Paths {{ Sigma = {Sigma:G4}, Covariance = {Covariance:G4}, Stalled = {Stalled} }}");

    internal static Paths Restore(Snapshot saved, int n) => new(saved.GetVec("sigma", n), saved.GetVec("covariance", n), saved.GetFlag("stalled"));

    internal Snapshot Save() => Snapshot.Empty.With("sigma", Sigma).With("covariance", Covariance).With("stalled", Stalled);

    internal Paths Cumulate(Selection selected, CmaStrategy strategy, long generation)
    {
        var p = strategy.Parameters;
        var sigma = strategy.KeepsSigmaPath ? Fade(Sigma, p.CSigma, p.MuEff, selected.Whitened) : Sigma; // eq. 43
        var stalled = strategy.Model.StallsPath && IsLong(sigma, p, generation);
        return new(sigma, Fade(Covariance, p.Cc, stalled ? 0 : p.MuEff, selected.Step), stalled); // eq. 45
    }

    private static Vec Fade(Vec path, double rate, double muEff, Vec step) => VecAlgebra.Blend(1 - rate, path, Math.Sqrt(rate * (2 - rate) * muEff), step);

    private static bool IsLong(Vec sigma, Parameters p, long generation) =>
        sigma.Norm() >= (1.4 + 2.0 / (p.Dimension + 1)) * p.Chi * Math.Sqrt(1 - PortableMath.PowInt(1 - p.CSigma, 2 * (generation + 1)));
}
