namespace Cmaes.Functional;

/// <summary>Real variables in a row, which a walk that has met them before can take in one copy.</summary>
/// <param name="Key">Equal only for blocks of the same names and bounds.</param>
/// <param name="Count">Their number.</param>
/// <param name="At">Gives each.</param>
internal sealed record Block(object Key, int Count, Func<int, Variable> At);

/// <summary>The constraint values that an objective returns along with its own.</summary>
internal sealed record ToldConstraints(int Inequalities, int Equalities, double Tolerance);

/// <summary>One pass through a query. The query asks for each variable as it meets it, with the bounds that it has there.</summary>
internal abstract class Walk
{
    /// <summary>The variable's value, or the index among its own labels.</summary>
    public abstract double Value(Variable variable);

    public virtual Vec Values(Block block) => Vec.Generate(block.Count, i => Value(block.At(i)));

    /// <summary>Meets a block whose values nothing reads.</summary>
    public virtual void Pass(Block block) => Values(block);

    /// <summary>What the query meets from here on may depend on the values so far.</summary>
    public virtual void Branch()
    {
    }

    /// <summary>Meets a constraint, and says whether its value is wanted in <see cref="Measured"/>.</summary>
    /// <param name="tolerance">That of an equality; 0 for an inequality.</param>
    public virtual bool Meets(double tolerance) => false;

    public virtual void Measured(double value)
    {
    }

    public virtual void Expect(ToldConstraints told)
    {
    }
}
