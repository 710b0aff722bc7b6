using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>How many times its usual evaluations a generation takes, and how they are spent.</summary>
/// <param name="Value">At least 1.</param>
/// <param name="Repeats">The part of it that is spent on evaluating each sample again. The rest makes the population larger.</param>
internal readonly record struct Effort(double Value, int Repeats)
{
    /// <summary>The effort at once when noise upsets every pair, so that C has not drifted by the time that a stall shows.</summary>
    private const double UpsetEffort = 4;

    /// <summary>The usual generations that a fall of the values takes without noise, at most.</summary>
    private const double UsualAge = 8;

    /// <summary>The effort grows with this power of the stall, so that the number of generations does too.</summary>
    private const double AgePower = 0.46;

    /// <summary>The learning rates of C, which rise with the population, are divided by this power of its growth.</summary>
    private const double SlowingPower = 0.55;

    /// <summary>Beyond this growth, repeats take over. They cost the strategy no time, but lose to a population under outliers.</summary>
    private const double MostGrowth = 64;

    /// <summary>Smaller changes are not worth deriving the parameters again.</summary>
    private const double LeastChange = 1.15;

    /// <summary>The most numbers that the samples of a grown population may hold: 32 MB.</summary>
    private const int MostElements = 1 << 22;

    private const int MostRepeats = 1000;

    public static Effort Usual { get; } = new(1, 1);

    /// <summary>The population that an effort of 1 stands for: about that of the recommended strategy.</summary>
    public static double Unit(Setup setup) => 1.6 * setup.UsualPopulationSize;

    public static Effort Restore(Snapshot saved) => new(
        Require.That(saved.GetNumber("value"), saved.GetNumber("value") is >= 1 and < double.PositiveInfinity, "at least 1", "value"),
        (int)saved.GetInteger("repeats", 1, MostRepeats));

    public Snapshot Save() => Snapshot.Empty.With("value", Value).With("repeats", Repeats);

    public Effort Next(State run, Gauge gauge, Stall stall, double least)
    {
        var setup = run.Innermost.Strategy.Setup;
        var forNoise = Math.Max(UpsetEffort * gauge.Upset, gauge.EffortForSuccesses);
        var forStall = PortableMath.Pow(stall.Age / (UsualAge * Unit(setup)), AgePower);
        var value = Math.Max(least, Math.Max(forNoise, forStall));
        if (value > 1 && value < Value * LeastChange && value > Value / LeastChange)
        {
            return this;
        }

        var mostGrowth = run.Innermost is CmaState ? Math.Clamp(MostElements / Unit(setup) / setup.Dimension, 1, MostGrowth) : 1;
        return new(value, (int)Math.Clamp(Math.Round(value / mostGrowth), 1, MostRepeats));
    }

    /// <summary>The state with the population that this effort calls for. C learns more slowly in it, or it would drift with the random ranks.</summary>
    public State Applied(State run) => run.WithInnermost(Retuned);

    private State Retuned(State plain) => plain is CmaState cma ? cma with { Parameters = Tuned(cma) } : plain;

    private Parameters Tuned(CmaState state)
    {
        var usual = ((CmaStrategy)state.Strategy).Parameters;
        if (Value == 1)
        {
            return usual;
        }

        var growth = Math.Max(1, Value / Repeats);
        var size = Math.Min(Unit(state.Strategy.Setup), usual.PopulationSize) * growth;
        var grown = usual with { PopulationSize = Math.Max(usual.PopulationSize, 2 * (int)Math.Min(size / 2, MostElements)) };
        var part = PortableMath.Pow(growth, -SlowingPower);
        return grown with { C1 = part * grown.C1, CMu = part * grown.CMu };
    }
}
