namespace Cmaes.Functional;

/// <summary>Whether a law held in the scenarios that were tried, and if not, where and why.</summary>
public sealed record LawVerdict
{
    private LawVerdict(string law, string reason) => (Law, Reason) = (law, reason);

    /// <summary>The law's name.</summary>
    public string Law { get; }

    /// <summary>Whether no scenario refuted it. That is evidence, not proof.</summary>
    public bool Holds => Counterexample is null;

    /// <summary>A scenario that refutes the law; null if it holds.</summary>
    public Scenario? Counterexample { get; private init; }

    /// <summary>What went wrong in the counterexample; empty if the law holds.</summary>
    public string Reason { get; }

    internal Exception? Cause { get; private init; }

    private int Tried { get; init; }

    /// <summary>Makes a test fail, in any test framework, if the law is refuted.</summary>
    /// <exception cref="LawRefutedException">It is. If the strategy threw, that is the inner exception.</exception>
    public void ThrowIfRefuted() => new LawReport([this]).ThrowIfRefuted();

    /// <inheritdoc/>
    public override string ToString() => Holds
        ? Invariant($"{Law}: holds in {Tried} {(Tried == 1 ? "scenario" : "scenarios")}.")
        : $"{Law}: REFUTED by {Counterexample}.{Environment.NewLine}  {Reason}";

    internal static LawVerdict Upheld(string law, int tried) => new(law, "") { Tried = tried };

    internal static LawVerdict Refuted(string law, Scenario counterexample, string reason, Exception? cause = null) =>
        new(law, reason) { Counterexample = counterexample, Cause = cause };
}

/// <summary>The verdicts of several laws on one strategy.</summary>
public sealed class LawReport
{
    internal LawReport(IReadOnlyList<LawVerdict> verdicts) => Verdicts = verdicts;

    /// <summary>In the order of the laws.</summary>
    public IReadOnlyList<LawVerdict> Verdicts { get; }

    /// <summary>Whether every law holds.</summary>
    public bool Holds => Verdicts.All(verdict => verdict.Holds);

    /// <summary>Makes a test fail, in any test framework, if a law is refuted.</summary>
    /// <exception cref="LawRefutedException">One is. The message is the whole report.</exception>
    public void ThrowIfRefuted()
    {
        if (!Holds)
        {
            throw new LawRefutedException(ToString(), Verdicts.Select(verdict => verdict.Cause).FirstOrDefault(cause => cause is not null));
        }
    }

    /// <summary>A line for each law, and one more for each reason.</summary>
    public override string ToString() => string.Join(Environment.NewLine, Verdicts);
}

/// <summary>A strategy broke a law.</summary>
public sealed class LawRefutedException : Exception
{
    internal LawRefutedException(string message, Exception? cause)
        : base(message, cause)
    {
    }
}
