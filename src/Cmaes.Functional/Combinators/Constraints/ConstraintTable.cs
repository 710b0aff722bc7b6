namespace Cmaes.Functional;

/// <summary>A measured population's values, constraint by constraint.</summary>
internal sealed class ConstraintTable
{
    // Above 1, so that the constraints win where f pulls straight against them, but not by much, so that f still leads along them.
    private const double PenaltyWeight = 1.5;

    // The values' spread is no less than their rounding.
    private const double Rounding = 1e-15;

    // f and then each constraint, without their outliers.
    private readonly Vec[] screened;

    public ConstraintTable(ValueList<Constraint> constraints, Population population)
    {
        var (rows, count) = (population.ConstraintRows, constraints.Count);
        (Constraints, Values, Violations) = (constraints, WithoutLures(population), population.Violations);
        var (columns, moments, walls) = (new Vec[count], new Moments[count], new bool[count]);
        screened = new Vec[1 + count];
        screened[0] = Spread.Screened(Values);
        for (var i = 0; i < count; i++)
        {
            columns[i] = Column(rows, i);
            screened[1 + i] = Spread.Screened(columns[i]);
            moments[i] = Functional.Moments.OfBulk(screened[1 + i]);
            walls[i] = IsWall(constraints[i], columns[i]);
        }

        (Columns, Moments, Walls) = (new(columns), new(moments), new(walls));
    }

    public ValueList<Constraint> Constraints { get; }

    public Vec Values { get; }

    public Vec Violations { get; }

    public ValueList<Vec> Columns { get; }

    public ValueList<Moments> Moments { get; }

    /// <summary>
    /// For each constraint, whether most samples satisfy it with one and the same value, as on settled integers or from max(0, g). It then has no slope
    /// for a multiplier to balance, and the samples that violate it simply rank last.
    /// </summary>
    public ValueList<bool> Walls { get; }

    /// <summary>The standard deviation of f without its outliers, or a stand-in that is never 0; and the size of those values.</summary>
    public (double Spread, double Size) ObjectiveScale()
    {
        var f = Functional.Moments.OfBulk(screened[0]);
        var lone = f.Deviation == 0 && screened[0] != Values;
        var spread = lone ? Math.Abs(f.Mean) : Math.Max(f.Deviation, Rounding * Math.Abs(f.Mean));
        return (spread > 0 ? spread : 1, Math.Abs(f.Mean) + f.Deviation);
    }

    /// <summary>The ranked values, with NaN for each sample whose f or g is an outlier, so that it sets no scale.</summary>
    public Vec Typical(Vec ranked)
    {
        var typical = ranked;
        for (var i = 0; i < screened.Length; i++)
        {
            var (kept, all, before) = (screened[i], i == 0 ? Values : Columns[i - 1], typical);
            typical = kept == all ? before : Vec.Generate(all.Count, k => double.IsNaN(kept[k]) && !double.IsNaN(all[k]) ? double.NaN : before[k]);
        }

        return typical;
    }

    public bool IsViolated(int constraint) => Array.Exists(Columns[constraint].Backing, value => value > 0);

    /// <summary>
    /// Eq. 66, with the feasible points' lower quartile as f_offset. Each violation is measured against that constraint's spread, and α is the spread of f.
    /// </summary>
    public Vec Penalised()
    {
        var feasible = Spread.Finite(Enumerable.Range(0, Values.Count).Where(k => Violations[k] == 0).Select(k => Values[k]));
        var typical = Spread.Typical(feasible);
        var (offset, alpha) = (typical.IsEmpty ? 0 : typical[typical.Length / 4], Spread.TypicalUnit(feasible));
        double Excess(int i, int k) => Constraints[i].Violation(Columns[i][k]) / (Moments[i].Deviation > 0 ? Moments[i].Deviation : 1);
        double Squares(int k) => Enumerable.Range(0, Constraints.Count).Sum(i => Excess(i, k) * Excess(i, k));

        // With no feasible point to set a scale, the plain violation at least keeps the generations comparable.
        return feasible.Length == 0
            ? Vec.Generate(Values.Count, k => Violations[k] == 0 ? Values[k] : Violations[k])
            : Vec.Generate(Values.Count, k => Violations[k] == 0 ? Values[k] : Math.BitIncrement(offset + alpha * Squares(k)));
    }

    /// <summary>
    /// The penalised values, dealt out again in the order of a weighted sum of two ranks: by those values, and by f. So f guides the search outside the
    /// constraints too, but its size there counts for nothing. The values stay comparable between generations, as the criteria need.
    /// </summary>
    public Vec ByRanks()
    {
        var penalised = Penalised();
        var ascending = Ranks.Order(penalised);
        var dealt = new double[Values.Count];
        foreach (var (rank, k) in Ranks.Order(RanksOf(Values).PlusScaled(PenaltyWeight, RanksOf(penalised))).Index())
        {
            dealt[k] = penalised[ascending[rank]];
        }

        return Vec.Own(dealt);
    }

    /// <summary>Where f fails outside the constraints, the violation still points the way in. Such points rank last, the least violation first.</summary>
    public Vec FailuresByViolation(Vec ranked)
    {
        if (Numerics.Vectors.AllFinite(ranked))
        {
            return ranked;
        }

        var distances = Vec.Generate(ranked.Count, k => double.IsPositiveInfinity(Ranks.Cost(ranked[k])) ? Violations[k] : 0);
        return distances.AsSpan().ContainsAnyExcept(0.0) ? Spread.Behind(ranked, distances) : ranked;
    }

    private static Vec Column(ValueList<Vec> rows, int i) => Vec.Generate(rows.Count, k => rows[k][i]);

    // No penalty could outweigh −∞, or a value like it, so at an infeasible point it counts as a failure.
    private static Vec WithoutLures(Population population)
    {
        if (!population.Violations.AsSpan().ContainsAnyExcept(0.0))
        {
            return population.Values;
        }

        var floor = Spread.Typical(Spread.Finite(population.Values), Spread.Gulf * Spread.Gulf) is [var least, ..] ? least : double.MinValue;
        return Vec.Generate(population.Count, k => population.Violations[k] > 0 && population.Values[k] < floor ? double.NaN : population.Values[k]);
    }

    // Equal values share the lowest of their ranks.
    private static Vec RanksOf(Vec values)
    {
        var order = Ranks.Order(values);
        var ranks = new double[order.Length];
        for (var r = 1; r < order.Length; r++)
        {
            ranks[order[r]] = Ranks.Cost(values[order[r]]) == Ranks.Cost(values[order[r - 1]]) ? ranks[order[r - 1]] : r;
        }

        return Vec.Own(ranks);
    }

    private static bool IsWall(Constraint constraint, Vec column)
    {
        // Boyer and Moore's vote leaves the only value that can have a majority.
        var (common, lead) = (0.0, 0);
        foreach (var value in column.AsSpan())
        {
            (common, lead) = lead == 0 ? (value, 1) : (common, value == common ? lead + 1 : lead - 1);
        }

        return constraint.Violation(common) == 0 && column.AsSpan().Count(common) > Math.Max(1, column.Count / 2);
    }
}
