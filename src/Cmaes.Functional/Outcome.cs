namespace Cmaes.Functional;

/// <summary>What one evaluation gave: the objective's value and, from a simulator that computes them too, constraint values.</summary>
/// <param name="Value">The objective's value.</param>
/// <param name="Constraints">The constraint values, or none.</param>
public readonly record struct Outcome(double Value, Vec Constraints = default);
