namespace Cmaes.Functional;

/// <summary>How a local search stands. The numbers are stored.</summary>
internal enum LocalStatus
{
    Running = 0,

    /// <summary>Its tests found the objective to be of another kind, or it was not given its own points back.</summary>
    Declined = 1,

    /// <summary>It stopped short of an optimum, and CMA-ES should go on from there.</summary>
    Stalled = 2,

    /// <summary>It has found all that it can, and only a search elsewhere can do better.</summary>
    Converged = 3,
}

/// <summary>
/// A search on points of its own, in the user's coordinates, as an immutable value. An <see cref="OpeningState"/> steps it.
/// </summary>
internal abstract record LocalSearch
{
    public LocalStatus Status { get; init; }

    /// <summary>Where it stands.</summary>
    public Vec Point { get; init; }

    /// <summary>The value at <see cref="Point"/>, or +∞ until that is known.</summary>
    public double Value { get; init; } = double.PositiveInfinity;

    /// <summary>The size of its present steps, in the units of the setup's σ.</summary>
    public abstract double Sigma { get; }

    /// <summary>The points to evaluate next, all within the domain.</summary>
    public abstract Samples Points();

    /// <param name="results">Those of <see cref="Points"/>, in that order.</param>
    public abstract LocalSearch After(Population results);

    /// <summary>The row-major covariance matrix that it has learnt, with σ and the scales taken out; empty if none.</summary>
    public virtual Vec Covariance() => default;

    /// <summary>Whether it is converging on a value above <paramref name="record"/>.</summary>
    public virtual bool FallsShortOf(double record) => false;

    public virtual Snapshot Save() => Snapshot.Empty.With("status", (int)Status).With("point", Point).With("value", Value);

    /// <summary>This first value with the fields that <see cref="Save"/> wrote.</summary>
    public virtual LocalSearch Restore(Snapshot saved) => this with
    {
        Status = (LocalStatus)saved.GetInteger("status", 0, (int)LocalStatus.Converged),
        Point = Require.Point(saved.GetVec("point", Point.Count), "point"),
        Value = saved.GetNumber("value"),
    };
}
