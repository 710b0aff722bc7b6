using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// A step-size rule that noise does not bias: σ grows while the mean keeps its direction, and shrinks while it turns back. Success rules shrink σ
/// whenever ranks are random, and so does the length of p_σ where mirrored samples cancel.
/// </summary>
/// <param name="Path">The fading sum of the mean's steps, in the plain strategy's coordinates; empty at first.</param>
internal readonly record struct Heading(Vec Path)
{
    private const double Fade = 0.85;

    /// <summary>At this gain σ answers about as fast as under the cumulative rule.</summary>
    private const double Gain = 0.2;

    /// <summary>No update changes σ by so many powers of two.</summary>
    private const int MostUpdateBits = 30;

    public static Heading Restore(Snapshot saved, string name, State run) =>
        new(saved.GetVec(name).Count == 0 ? default : saved.GetVec(name, run.Innermost.Strategy.Dimension));

    /// <summary>The change of ln σ that the step between the states calls for.</summary>
    public double LogGrowth(State from, State to)
    {
        if (Path.Count == 0)
        {
            return 0;
        }

        var before = from.Innermost.Distribution;
        var (path, step) = (before.Whiten(before.Mean + Path), before.Whiten(to.Innermost.Distribution.Mean));
        var cosine = path.Dot(step) / path.Norm() / step.Norm();
        return double.IsFinite(cosine) ? Gain * cosine : 0;
    }

    public Heading After(State from, State to)
    {
        var step = to.Innermost.Distribution.Mean - from.Innermost.Distribution.Mean;
        return new(Path.Count == 0 ? step : step.PlusScaled(Fade, Path));
    }

    /// <summary>The later state with the earlier one's σ times e^<paramref name="logGrowth"/>, as far as its bounds leave room.</summary>
    public static State Steered(State from, State to, double logGrowth)
    {
        if (IsRebalanced(from, to))
        {
            return to;
        }

        var sigma = from.Distribution.Sigma * PortableMath.Exp(logGrowth);
        var reached = to.Distribution;
        return to.WithSigma(Distribution.Bounded(sigma <= reached.Sigma ? sigma : Math.Min(sigma, reached.Sigma * Room(reached, to.Strategy.Domain))));
    }

    /// <summary>Whether the strategy has moved a huge factor between C and σ, as it does before either overflows. The two σ then do not compare.</summary>
    public static bool IsRebalanced(State from, State to) => Math.Abs(Math.ILogB(to.Distribution.Sigma / from.Distribution.Sigma)) > MostUpdateBits;

    /// <summary>The factor by which σ can grow before every variable's deviation is a quarter of its range.</summary>
    private static double Room(Distribution distribution, Domain domain)
    {
        var room = 1.0;
        for (var i = 0; i < distribution.Mean.Count && double.IsFinite(room); i++)
        {
            var range = domain.Upper[i] - domain.Lower[i];
            room = range > 0 ? Math.Max(room, range / 4 / distribution.Deviation(i)) : room;
        }

        return room;
    }
}
