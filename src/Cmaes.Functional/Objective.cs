namespace Cmaes.Functional;

/// <summary>The function to optimise. NaN and +∞ mean that the point failed; such points rank last.</summary>
/// <param name="x">The point. It is valid only during the call, as its buffer is used again.</param>
public delegate double Objective(ReadOnlySpan<double> x);
