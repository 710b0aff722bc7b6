namespace Cmaes.Functional;

/// <summary>
/// The parts of <see cref="Cma.Auto"/> that <see cref="Portfolios.Without"/> can leave out. Without any, it is CMA-ES under IPOP
/// restarts.
/// </summary>
[Flags]
public enum AutoParts
{
    /// <summary>No part.</summary>
    None = 0,

    /// <summary>The opening of <see cref="Openings.WithLineSearches"/>.</summary>
    LineSearches = 1,

    /// <summary>The opening of <see cref="Openings.WithQuasiNewton"/>, or under constraints the one with their linear models.</summary>
    QuasiNewton = 2,

    /// <summary>The quadratic model of <see cref="Surrogates.WithSurrogateOnTrial"/>.</summary>
    Surrogate = 4,

    /// <summary>The short runs, descents and hops of <see cref="Portfolios.SharedRestarts"/>.</summary>
    SharedRestarts = 8,

    /// <summary>Every part, also those that a later edition adds.</summary>
    All = ~None,
}
