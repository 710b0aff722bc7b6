using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>One constraint's term γ g + ω g²/2 of the augmented Lagrangian, which for an inequality is flat below its minimum.</summary>
internal readonly record struct Multiplier(double Gamma, double Omega, double Mean)
{
    public double Penalty(double g, bool equality)
    {
        var felt = equality ? g : Math.Max(g, -Gamma / Omega);
        return Omega > 0 ? felt * (Gamma + Omega * felt / 2) : g < double.PositiveInfinity ? 0 : double.NaN;
    }

    public Multiplier After(Moments g, bool violated, bool equality, double spread, int n)
    {
        var s = g.Deviation;
        if (!(s > 0) || (!equality && !violated && Gamma == 0))
        {
            return s > 0 ? default : this;
        }

        var excess = equality ? g.Mean : g.Mean + s;
        var omega = Omega > 0 ? Omega : spread / s / (s + Math.Abs(g.Mean));
        var (offset, pull, zone) = (excess / s, Math.Abs(Gamma + omega * excess) * s / spread, Math.Abs(Gamma) / (omega * s));
        var lagging = Math.Abs(offset) > 1 && (offset > 0 || equality ? pull < n : zone > -offset);
        omega *= PortableMath.Exp(lagging ? 0.15 : zone < 2 ? -0.1 : zone > 30 ? 0.05 : 0);
        if (Omega > 0 && (equality ? Math.Abs(offset) : offset) > 3 && Math.Abs(g.Mean) > Math.Abs(Mean))
        {
            omega = Math.Max(omega, (spread / s - Math.Abs(Gamma)) / Math.Abs(excess));
        }

        var gamma = pull > 10 && excess * Gamma > 0 ? Gamma : Gamma + omega * excess / 5;
        return double.IsFinite(gamma) && double.IsFinite(omega) ? new(equality ? gamma : Math.Max(0, gamma), omega, g.Mean) : default;
    }
}
