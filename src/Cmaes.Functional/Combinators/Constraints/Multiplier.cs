using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>What all the multipliers go by in one generation.</summary>
/// <param name="ObjectiveSpread">The standard deviation of f among the samples; never 0.</param>
/// <param name="LagrangianSpread">That of the whole Lagrangian.</param>
/// <param name="Pace">√(10/n), as a search in more dimensions follows a change more slowly.</param>
internal readonly record struct Scene(double ObjectiveSpread, double LagrangianSpread, double Pace)
{
    /// <summary>Whether the penalties differ so much that f hardly counts in the ranks.</summary>
    public bool PenaltyRules => LagrangianSpread > 2 * ObjectiveSpread;
}

/// <summary>
/// One constraint's term γ g + ω g²/2 of the augmented Lagrangian, which for an inequality is flat below its minimum. γ follows the method of
/// multipliers (Atamna, Auger and Hansen 2017; Dufossé and Hansen 2021), fed with the samples' average g instead of an evaluation of the mean.
/// Every rule compares g with its own spread s among the samples, so none depends on a unit.
/// </summary>
/// <param name="Gamma">γ, the estimate of the Lagrange multiplier.</param>
/// <param name="Omega">ω; 0 while the constraint plays no part.</param>
/// <param name="Mean">The average g of the last generation.</param>
internal readonly record struct Multiplier(double Gamma, double Omega, double Mean)
{
    private const double Damping = 10;

    public double Penalty(double g, bool equality)
    {
        var felt = equality ? g : Math.Max(g, -Gamma / Omega);
        return Omega > 0 ? felt * (Gamma + Omega * felt / 2) : g < double.PositiveInfinity ? 0 : double.NaN;
    }

    /// <summary>Whether the coefficients are from another scale, as after a generation in which every f or every g was a huge stand-in for failure.</summary>
    public bool IsStale(Moments g, double objectiveSize) =>
        Omega > 0 && g.Count > 0
        && (Math.Abs(Mean) / Spread.Gulf > Math.Abs(g.Mean) + g.Deviation
            || (objectiveSize > 0 && (Math.Abs(Gamma) + Omega * g.Deviation) * g.Deviation / Spread.Gulf > objectiveSize));

    /// <summary>The coefficients for this generation.</summary>
    /// <param name="g">The constraint's values among the samples.</param>
    /// <param name="winner">Its value at the sample that the coefficients so far rank best.</param>
    /// <param name="equality">Whether g must be 0.</param>
    /// <param name="violated">Whether any sample has g above 0.</param>
    /// <param name="scene">The rest of the generation.</param>
    public Multiplier After(Moments g, double winner, bool equality, bool violated, Scene scene)
    {
        // Where all samples agree, as on integers, g counts as far off.
        var s = g.Deviation > 0 ? g.Deviation : Math.Abs(g.Mean) / 4;
        if (!(s > 0) || (!equality && !violated && Gamma == 0))
        {
            return s > 0 ? default : this;
        }

        // Aiming at the boundary itself would leave one sample in 2ᵐ feasible under m active constraints. A margin of s vanishes with σ.
        var excess = equality ? g.Mean : g.Mean + s;
        var slope = scene.ObjectiveSpread / s;
        var omega = Omega > 0 ? Omega : slope / (s + Math.Abs(g.Mean));

        // Once the penalty alone decides the ranks, the mean is on its way as fast as it can go, and more would only overshoot.
        var decisive = scene.PenaltyRules && Math.Abs(Gamma + omega * excess) > 2 * slope;

        // A winner further out than the others shows that f is more concave than the penalty is convex.
        var lure = (equality ? Math.Abs(winner) - Math.Abs(g.Mean) - s : winner - Math.Max(g.Mean, 0)) / s;
        omega *= PortableMath.Exp(
            lure > 0 && !scene.PenaltyRules ? 0.2 + 0.4 * Math.Min(lure, 2) : scene.Pace * Stiffening(omega, excess / s, s, equality, decisive, scene));

        // A search that is running away meets a penalty steeper than f, even where f falls faster than a square.
        if (Omega > 0 && (equality ? Math.Abs(g.Mean) > 3 * s : g.Mean > s) && g.Mean / Mean > 1)
        {
            omega = Math.Max(omega, (2 * slope - Math.Abs(Gamma)) / Math.Abs(excess));
        }

        var gamma = decisive && excess * Gamma > 0 ? Gamma : Gamma + omega * excess / Damping;
        return double.IsFinite(gamma) && double.IsFinite(omega) ? new(equality ? gamma : Math.Max(0, gamma), omega, g.Mean) : default;
    }

    /// <summary>The change of ln ω: up while the samples lag <paramref name="offset"/> spreads from their aim, and slowly down while they are on it.</summary>
    private double Stiffening(double omega, double offset, double s, bool equality, bool decisive, Scene scene)
    {
        // The parabola reaches this many spreads into the feasible side. Too few make it a kink.
        var depth = Math.Abs(Gamma) / (omega * s);

        // Its curvature makes up much of the values' spread, so more of it would only worsen the conditioning.
        var steep = omega * s * s > 0.3 * scene.Pace * scene.LagrangianSpread;
        var lagging = Math.Abs(offset) > (steep ? 3 : 1) && (offset > 0 || equality ? !decisive : depth > -offset);
        return lagging ? 0.15 * (1 + PortableMath.Log(Math.Abs(offset)))
            : steep && depth < 2 ? -0.1
            : Math.Abs(offset) < 0.5 ? -0.03
            : 0;
    }
}
