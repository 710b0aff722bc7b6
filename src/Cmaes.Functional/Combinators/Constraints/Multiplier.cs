using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>What all the multipliers go by in one generation.</summary>
/// <param name="Objective">The standard deviation of f among the samples; never 0.</param>
/// <param name="Lagrangian">That of the whole Lagrangian.</param>
/// <param name="Dimension">n.</param>
internal readonly record struct Spreads(double Objective, double Lagrangian, int Dimension)
{
    // At this many times the spread of f, the penalties make three quarters of the variance.
    private const double Ruling = 2;

    // The dimension at which the rates of ω were tuned.
    private const double TunedDimension = 10;

    /// <summary>Whether the penalties differ so much that f hardly counts in the ranks.</summary>
    public bool PenaltyRules => Lagrangian > Ruling * Objective;

    /// <summary>A factor on those rates, as a search in more dimensions follows a change more slowly.</summary>
    public double Pace => Math.Sqrt(TunedDimension / Dimension);
}

/// <summary>
/// One constraint's term γ g + ω g²/2 of the augmented Lagrangian, which for an inequality is flat below its minimum. γ follows the method of
/// multipliers (Atamna, Auger and Hansen 2017; Dufossé and Hansen 2021), fed with the samples' average g instead of an evaluation of the mean.
/// Every rule compares g with its own spread s among the samples, so none depends on a unit. The rules for ω are this library's, and their constants
/// were tuned on instances 6-15 of bbob-constrained.
/// </summary>
/// <param name="Gamma">γ, the estimate of the Lagrange multiplier.</param>
/// <param name="Omega">ω; 0 while the constraint plays no part.</param>
/// <param name="Mean">The average g of the last generation.</param>
internal readonly record struct Multiplier(double Gamma, double Omega, double Mean)
{
    // γ takes this part of the classic step ω g in a generation, as the mean needs several to answer it.
    private const double Damping = 10;

    // Where all samples agree, as on integers, g counts as this many spreads off: more than FarOff, so that ω grows.
    private const double SpreadsOffIfEqual = 4;

    // The samples lag when their aim is this many spreads away. Under a steep parabola, or to count as running away from an equality, FarOff.
    private const double Off = 1;
    private const double FarOff = 3;

    // Within this many spreads they are on their aim.
    private const double OnAim = 0.5;

    // A penalty this many times as steep as f decides which way the mean goes.
    private const double Steeper = 2;

    // When f lures the winner outwards, ln ω grows by the first, plus the second for each spread of the lure, up to the third.
    private const double LureGrowth = 0.2;
    private const double LureGrowthPerSpread = 0.4;
    private const double MostLure = 2;

    // The changes of ln ω in a generation. Growth is faster than decay, as too soft a penalty loses the constraint and too stiff a one only costs time.
    private const double LaggingGrowth = 0.15;
    private const double KinkDecay = -0.1;
    private const double RestingDecay = -0.03;

    // A parabola whose curvature makes up this share of the values' spread is steep: more of it would only worsen the conditioning.
    private const double SteepShare = 0.3;

    // One that reaches fewer spreads than this into the feasible side is a kink to the samples.
    private const double KinkDepth = 2;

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
    /// <param name="spreads">The rest of the generation.</param>
    public Multiplier After(Moments g, double winner, bool equality, bool violated, Spreads spreads)
    {
        var s = g.Deviation > 0 ? g.Deviation : Math.Abs(g.Mean) / SpreadsOffIfEqual;
        if (!(s > 0) || (!equality && !violated && Gamma == 0))
        {
            return s > 0 ? default : this;
        }

        // Aiming at the boundary itself would leave one sample in 2ᵐ feasible under m active constraints. A margin of s vanishes with σ.
        var excess = equality ? g.Mean : g.Mean + s;
        var slope = spreads.Objective / s;
        var omega = Omega > 0 ? Omega : slope / (s + Math.Abs(g.Mean));

        // Once the penalty alone decides the ranks, the mean is on its way as fast as it can go, and more would only overshoot.
        var decisive = spreads.PenaltyRules && Math.Abs(Gamma + omega * excess) > Steeper * slope;

        // A winner further out than the others shows that f is more concave than the penalty is convex.
        var lure = (equality ? Math.Abs(winner) - Math.Abs(g.Mean) - s : winner - Math.Max(g.Mean, 0)) / s;
        omega *= PortableMath.Exp(lure > 0 && !spreads.PenaltyRules
            ? LureGrowth + LureGrowthPerSpread * Math.Min(lure, MostLure)
            : spreads.Pace * Stiffening(omega, excess / s, s, equality, decisive, spreads));

        // A search that is running away meets a penalty steeper than f, even where f falls faster than a square.
        var outside = equality ? Math.Abs(g.Mean) > FarOff * s : g.Mean > Off * s;
        if (Omega > 0 && outside && g.Mean / Mean > 1)
        {
            omega = Math.Max(omega, (Steeper * slope - Math.Abs(Gamma)) / Math.Abs(excess));
        }

        var gamma = decisive && excess * Gamma > 0 ? Gamma : Gamma + omega * excess / Damping;
        return double.IsFinite(gamma) && double.IsFinite(omega) ? new(equality ? gamma : Math.Max(0, gamma), omega, g.Mean) : default;
    }

    /// <summary>The change of ln ω: up while the samples lag <paramref name="offset"/> spreads from their aim, and slowly down while they are on it.</summary>
    private double Stiffening(double omega, double offset, double s, bool equality, bool decisive, Spreads spreads)
    {
        // The parabola reaches this many spreads into the feasible side.
        var depth = Math.Abs(Gamma) / (omega * s);
        var steep = omega * s * s > SteepShare * spreads.Pace * spreads.Lagrangian;
        var lagging = Math.Abs(offset) > (steep ? FarOff : Off) && (offset > 0 || equality ? !decisive : depth > -offset);
        return lagging ? LaggingGrowth * (1 + PortableMath.Log(Math.Abs(offset)))
            : steep && depth < KinkDepth ? KinkDecay
            : Math.Abs(offset) < OnAim ? RestingDecay
            : 0;
    }
}
