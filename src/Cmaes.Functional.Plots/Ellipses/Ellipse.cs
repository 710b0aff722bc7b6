namespace Cmaes.Functional;

/// <summary>A distribution in two variables: its mean, its standard deviations and their correlation.</summary>
internal readonly record struct Ellipse(long Generation, int Run, double X, double Y, double SpreadX, double SpreadY, double Correlation)
{
    private const int Corners = 96;

    public static Ellipse Of(State state)
    {
        var (distribution, c) = (state.Distribution, state.Distribution.Covariance());
        var (x, y) = (Math.Sqrt(c[0, 0]), Math.Sqrt(c[1, 1]));
        var correlation = x > 0 && y > 0 ? Math.Clamp(c[0, 1] / x / y, -1, 1) : 0;
        return new(state.Generation, state.Restarts, distribution.Mean[0], distribution.Mean[1], distribution.Sigma * x, distribution.Sigma * y, correlation);
    }

    /// <summary>The points at Mahalanobis distance 1: the unit circle under the Cholesky factor of σ² C.</summary>
    public (double X, double Y)[] Outline()
    {
        var (self, rest) = (this, Math.Sqrt(1 - Correlation * Correlation));
        return
        [
            .. Enumerable.Range(0, Corners + 1)
                .Select(k => Math.SinCos(2 * Math.PI * k / Corners))
                .Select(unit => (self.X + self.SpreadX * unit.Cos, self.Y + self.SpreadY * (self.Correlation * unit.Cos + rest * unit.Sin))),
        ];
    }
}
