using LanguageExt;

namespace Cmaes.Functional;

/// <summary>One constraint.</summary>
/// <param name="Function">What computes its value; null if that is told.</param>
/// <param name="Tolerance">How far from 0 the value of an equality may be; null for an inequality.</param>
internal readonly record struct Constraint(Objective? Function, double? Tolerance)
{
    public bool IsEquality => Tolerance is not null;

    public double Violation(double value) =>
        double.IsNaN(value) ? double.PositiveInfinity : Math.Max(0, Tolerance is { } slack ? Math.Abs(value) - slack : value);
}

internal sealed record ConstrainedStrategy(Strategy Inner, ValueList<Constraint> Constraints) : Combinator(Inner)
{
    public override string Name => "SubjectTo";

    public override Place Place => Place.Constraints;

    public ConstraintHandling Handling { get; init; }

    public bool HasFunctions => ToldCount < Constraints.Count;

    private int ToldCount
    {
        get
        {
            var told = 0;
            foreach (var constraint in Constraints.AsSpan())
            {
                told += constraint.Function is null ? 1 : 0;
            }

            return told;
        }
    }

    protected override Snapshot Settings => Snapshot.Empty
        .With("constraints", Constraints.Count)
        .With("tolerances", Vec.From(Constraints.Select(constraint => constraint.Tolerance ?? 0)))
        .With("handling", (int)Handling);

    public override State Start(RandomKey random) => new ConstrainedState(this, random);

    // A told constraint is known only at evaluated points.
    public override Option<Vec> FeasibleNear(Vec point) =>
        Constraints.All(constraint => constraint.Function is not null) && Feasibility.WayIn(this, point) is { } inside ? inside : default(Option<Vec>);

    public double Violation(Vec values)
    {
        var sum = 0.0;
        for (var i = 0; i < values.Count; i++)
        {
            sum += Constraints[i].Violation(values[i]);
        }

        return sum;
    }

    /// <summary>The violation at any point, where every constraint is a function.</summary>
    public double ViolationAt(ReadOnlySpan<double> point) => Violation(Completed(default, point));

    /// <summary>The outermost state calls this first, so the functions see the user's points, and the layers inside find nothing left to do.</summary>
    protected internal override Population Measure(Population population)
    {
        if (population.Violations.Count > 0)
        {
            return population;
        }

        var told = ToldCount;
        var rows = new Vec[population.Count];
        using var point = new Workspace(population.Points.Dimension, stackalloc double[64]);
        for (var k = 0; k < rows.Length; k++)
        {
            rows[k] = Told(population, k, told);
            if (told < Constraints.Count)
            {
                population.Points.CopyTo(k, point.Span);
                try
                {
                    rows[k] = Completed(rows[k], point.Span);
                }
                catch (Exception error)
                {
                    throw EvaluationException.OfConstraint(PartialPopulation.Of(population), k, error);
                }
            }
        }

        return population.WithConstraints(rows, Vec.Own(Array.ConvertAll(rows, Violation)));
    }

    // A failed evaluation need not bring constraint values.
    private static Vec Told(Population population, int index, int count) =>
        (population.HasConstraints ? population.ConstraintRows[index] : default) switch
        {
            var told when told.Count == count => told,
            { Count: 0 } when !double.IsFinite(population.Values[index]) => Vec.Filled(count, double.NaN),
            var told => throw new ArgumentException(
                Invariant($"Point {index} came with {told.Count} constraint values, but SubjectToOutcomes declares {count}. ") +
                "Tell an Outcome with that many for each point, or declare as many as are told.",
                nameof(population)),
        };

    private Vec Completed(Vec told, ReadOnlySpan<double> point)
    {
        var (row, next) = (new double[Constraints.Count], 0);
        for (var i = 0; i < row.Length; i++)
        {
            row[i] = Constraints[i].Function is { } function ? function(point) : told[next++];
        }

        return Vec.Own(row);
    }
}
