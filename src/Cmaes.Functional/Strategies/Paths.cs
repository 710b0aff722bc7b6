namespace Cmaes.Functional;

/// <summary>
/// The evolution paths: fading sums of the mean's steps, in units of σ and the user's scales. A path that is not finite, or of another length
/// than the other, is refused with an <see cref="ArgumentException"/>.
/// </summary>
public sealed record Paths
{
    private readonly Vec sigma;
    private readonly Vec covariance;

    /// <summary>The paths p_σ and p_c.</summary>
    public Paths(Vec sigma, Vec covariance, bool stalled = false)
        : this((Require.Point(sigma), Require.Point(covariance, sigma.Count)), stalled)
    {
    }

    private Paths((Vec Sigma, Vec Covariance) both, bool stalled) => (sigma, covariance, Stalled) = (both.Sigma, both.Covariance, stalled);

    /// <summary>p_σ, which is standard normal under random selection (eq. 43). It stays 0 where neither the strategy nor its step-size rule reads it.</summary>
    public Vec Sigma { get => sigma; init => sigma = Require.Point(value, sigma.Count, nameof(Sigma)); }

    /// <summary>p_c, which feeds the rank-one update (eq. 45).</summary>
    public Vec Covariance { get => covariance; init => covariance = Require.Point(value, covariance.Count, nameof(Covariance)); }

    /// <summary>Whether the latest step was left out of p_c because p_σ was too long: h = 0.</summary>
    public bool Stalled { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"Paths {{ Sigma = {Sigma:G4}, Covariance = {Covariance:G4}, Stalled = {Stalled} }}");

    /// <summary>For the built-in update, where the check would be a pass through memory for nothing.</summary>
    internal static Paths Unchecked(Vec sigma, Vec covariance, bool stalled) => new((sigma, covariance), stalled);

    internal static Paths Restore(Snapshot saved, int n) =>
        Unchecked(saved.GetVec("sigma", n), saved.GetVec("covariance", n), saved.GetFlag("stalled"));

    internal Snapshot Save() => Snapshot.Empty.With("sigma", Sigma).With("covariance", Covariance).With("stalled", Stalled);
}
