namespace Cmaes.Functional;

/// <summary>The function f + Σ (γ g + ω g²/2) + Offset that the inner strategy minimises.</summary>
/// <param name="Multipliers">One for each constraint.</param>
/// <param name="Offset">
/// Makes up for the changes of the coefficients, which the criteria and the step-size rules that compare generations would take for progress or loss.
/// </param>
internal sealed record Lagrangian(ValueList<Multiplier> Multipliers, double Offset)
{
    // A larger offset, in spreads of the values, would round away their differences, so it is dropped.
    private const double MostOffset = 1e6;

    public static Lagrangian Start(int constraints) => new(new(new Multiplier[constraints]), 0);

    public static Lagrangian Restore(Snapshot saved, int constraints)
    {
        var (gamma, omega, mean) = (saved.GetVec("gamma", constraints), saved.GetVec("omega", constraints), saved.GetVec("mean", constraints));
        return new([.. Enumerable.Range(0, constraints).Select(i => new Multiplier(gamma[i], omega[i], mean[i]))], saved.GetNumber("offset"));
    }

    public Snapshot Save() => Snapshot.Empty
        .With("gamma", Vec.From(Multipliers.Select(m => m.Gamma)))
        .With("omega", Vec.From(Multipliers.Select(m => m.Omega)))
        .With("mean", Vec.From(Multipliers.Select(m => m.Mean)))
        .With("offset", Offset);

    public Vec Values(ConstraintTable table)
    {
        var penalties = new double[table.Values.Count];
        for (var i = 0; i < Multipliers.Count; i++)
        {
            var (multiplier, column, constraint, wall) = (Multipliers[i], table.Columns[i], table.Constraints[i], table.Walls[i]);
            for (var k = 0; k < penalties.Length; k++)
            {
                penalties[k] += !wall ? multiplier.Penalty(column[k], constraint.IsEquality) : constraint.Violation(column[k]) > 0 ? double.NaN : 0;
            }
        }

        for (var k = 0; k < penalties.Length; k++)
        {
            penalties[k] = table.Values[k] + (penalties[k] + Offset);
        }

        return Vec.Own(penalties);
    }

    public Lagrangian After(ConstraintTable table, int n)
    {
        var (spread, size) = table.ObjectiveScale();
        bool IsStale(int i) => Multipliers[i].IsStale(table.Moments[i], size);
        return Enumerable.Range(0, Multipliers.Count).Any(IsStale)
            ? new Lagrangian([.. Multipliers.Select((m, i) => IsStale(i) ? default : m)], 0).Adapted(table, spread, n)
            : Adapted(table, spread, n);
    }

    private Lagrangian Adapted(ConstraintTable table, double spread, int n)
    {
        var values = table.Typical(Values(table));
        var spreads = new Spreads(spread, Moments.OfBulk(values).Deviation, n);
        var winner = Ranks.First(values);
        var multipliers = new Multiplier[Multipliers.Count];
        for (var i = 0; i < multipliers.Length; i++)
        {
            multipliers[i] = table.Walls[i]
                ? default
                : Multipliers[i].After(table.Moments[i], table.Columns[i][winner], table.Constraints[i].IsEquality, table.IsViolated(i), spreads);
        }

        var next = this with { Multipliers = new(multipliers) };
        var (before, after) = (Spread.Finite(values), Spread.Finite(table.Typical(next.Values(table))));
        var offset = before.Length > 0 && after.Length > 0 ? Offset + (before[before.Length / 2] - after[after.Length / 2]) : 0;
        return next with { Offset = Math.Abs(offset) <= MostOffset * Spread.Of(after) ? offset : 0 };
    }
}
