namespace Cmaes.Functional;

/// <summary>
/// Where a combinator belongs in a stack, innermost first. Each goes to its place wherever it is written, so every order of composition gives
/// the same search. The numbers leave room for places of your own, such as <c>Place.Noise + 10</c>.
/// </summary>
public enum Place
{
    /// <summary>No place. The combinator may change the variables, so it stays where it was written, and nothing moves past it.</summary>
    Opaque = 0,

    /// <summary>Right around the plain strategy. It sees that strategy's own coordinates, without the variables that bounds fix.</summary>
    Update = 100,

    /// <summary>Where samples are taken into a box.</summary>
    Bounds = 200,

    /// <summary>Where samples are rounded. From here outward, points are the user's.</summary>
    Integers = 300,

    /// <summary>Where samples are repeated and their values averaged.</summary>
    Noise = 400,

    /// <summary>Where constraints become penalties. From here outward, values are the objective's.</summary>
    Constraints = 500,

    /// <summary>Where a generation is split into rounds. The places inside it are told whole generations.</summary>
    Surrogate = 600,

    /// <summary>Combinators that work on any problem and show it unchanged, such as restarts. They stack in the order written.</summary>
    Search = 700,

    /// <summary>The outermost place, where values are negated to seek high ones.</summary>
    Goal = 800,
}
