using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>An objective whose optimal value is known, with the targets that a search on it is scored by. No strategy sees either.</summary>
public sealed record TestProblem
{
    private const int TargetsInDecade = 5;

    private static readonly Vec Decades = [1e2, 1e1, 1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8];

    private static readonly Vec UsualTargets = Vec.Generate(
        (Decades.Count - 1) * TargetsInDecade + 1,
        k => Decades[k / TargetsInDecade] * PortableMath.Pow(10, -(k % TargetsInDecade) / (double)TargetsInDecade));

    /// <summary>A problem from a function, which must be safe to call from several threads if experiments run in parallel.</summary>
    public TestProblem(string name, Objective objective)
        : this(name, Evaluator.Serial(objective))
    {
    }

    /// <summary>A problem from an evaluator, such as one that reports constraint values too.</summary>
    public TestProblem(string name, Evaluator evaluator) => (Name, Evaluator) = (Require.NotNull(name), Require.NotNull(evaluator));

    /// <summary>Runs on problems of the same name and dimension are pooled, as instances of one function.</summary>
    public string Name { get; }

    /// <summary>The best value of the objective; 0 unless set.</summary>
    /// <exception cref="ArgumentException">The value is not finite.</exception>
    public double Optimum { get; init => field = Require.That(value, double.IsFinite(value), "a finite number", nameof(Optimum)); }

    /// <summary>Distances to <see cref="Optimum"/>, which are kept easiest first. Unless set, they are COCO's 51 from 1e2 to 1e-8.</summary>
    /// <exception cref="ArgumentException">There is none, or one is not finite.</exception>
    public Vec Targets
    {
        get;
        init => field = value.Count > 0
            ? Vec.From(Require.Each(value, double.IsFinite, "a finite number", nameof(Targets)).Distinct().OrderDescending())
            : throw new ArgumentException("Targets is empty. Give at least one distance to the optimal value.", nameof(Targets));
    } = UsualTargets;

    /// <summary>For a noisy problem: the value without noise, by which a point is then scored. These calls are not counted.</summary>
    public Objective? TrueValue { get; init; }

    internal Evaluator Evaluator { get; }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
