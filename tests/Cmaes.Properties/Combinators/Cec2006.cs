using Cmaes.Benchmarks.Constraints;

namespace Cmaes.Properties.Combinators;

/// <summary>A problem of <see cref="CecSuite"/> without equalities, as separate functions.</summary>
internal sealed record Cec2006(CecProblem Problem)
{
    public static IReadOnlyDictionary<string, Cec2006> All { get; } =
        ((string[])["G04", "G06", "G07", "G09"]).ToDictionary(name => name, name => new Cec2006(CecSuite.Named(name)));

    public double Optimum => Problem.Optimum;

    public Vec Lower => Problem.Lower;

    public Vec Upper => Problem.Upper;

    public Objective Objective => x => Problem.Simulate(x).Value;

    public Objective[] Constraints => [.. Enumerable.Range(0, Problem.Inequalities).Select<int, Objective>(i => x => Problem.Simulate(x).Constraints[i])];

    /// <summary>Whether a point satisfies the bounds and constraints, and is within a relative 1e-4 of the optimal value.</summary>
    public bool IsSolvedBy(Vec x) => Problem.IsFeasible(x) && Objective(x) <= Optimum + 1e-4 * Math.Abs(Optimum);
}
