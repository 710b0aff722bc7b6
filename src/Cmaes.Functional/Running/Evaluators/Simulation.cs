namespace Cmaes.Functional;

/// <summary>An <see cref="Objective"/> that computes constraint values along with its value.</summary>
/// <param name="x">The point. It is valid only during the call, as its buffer is used again.</param>
public delegate Outcome Simulation(ReadOnlySpan<double> x);
