namespace Cmaes.Functional;

/// <summary>One of a query's constraints, as a function of vectors.</summary>
/// <param name="layout">The space's layout.</param>
/// <param name="tolerance">That of an equality; 0 for an inequality.</param>
/// <param name="ordinal">How many with that tolerance the query meets before it.</param>
internal sealed class SpaceConstraint(Layout layout, double tolerance, int ordinal)
{
    public double Tolerance => tolerance;

    public double AtPoint(ReadOnlySpan<double> point) => At(Vec.Of(point));

    public double AtCoordinates(ReadOnlySpan<double> coordinates) => At(layout.PointAt(Vec.Of(coordinates)));

    private double At(Vec point)
    {
        var walk = new Measuring(layout, point, tolerance, ordinal);
        layout.Read(walk);
        return walk.Result;
    }

    private sealed class Measuring(Layout layout, Vec point, double kind, int ordinal) : PointReading(layout, point)
    {
        private int passed;

        /// <summary>The constraint's value. One that does not exist at this point holds.</summary>
        public double Result { get; private set; } = kind > 0 ? 0 : -1;

        public override bool Meets(double tolerance) => tolerance == kind && passed++ == ordinal;

        public override void Measured(double value) => Result = value;
    }
}
