namespace Cmaes.Functional;

public static partial class Cma
{
    /// <summary>
    /// The variables' scales and a few long directions, D (I + V S Vᵀ) D, in O(n k) time and memory for k = <see cref="Parameters.StoredVectors"/>.
    /// It is the model of VkD-CMA (Akimoto and Hansen 2016), with a diagonal that learns faster than that of <see cref="Separable"/>.
    /// </summary>
    public static CmaStrategy LowRank(Vec mean, double sigma) => new(new LowRankModel(), new(mean, sigma));
}
