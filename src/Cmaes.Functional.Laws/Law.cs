using FsCheck;
using FsCheck.Fluent;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace Cmaes.Functional;

/// <summary>Something that a strategy should do in every scenario. <see cref="Laws"/> has the usual ones; change their effort with <c>with</c>.</summary>
public sealed record Law
{
    // FsCheck's generator takes a seed and an odd increment; this one is the golden ratio's.
    private const ulong Increment = 0x9E3779B97F4A7C15;

    private readonly Func<Func<Vec, double, Strategy>, Scenario, string?> objection;

    /// <summary>A law of your own.</summary>
    /// <param name="name">For the verdict.</param>
    /// <param name="objection">Given the maker of a strategy and a scenario: what goes wrong there, in a sentence, or null if nothing does.</param>
    public Law(string name, Func<Func<Vec, double, Strategy>, Scenario, string?> objection)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(objection);
        Name = name;
        this.objection = objection;
    }

    /// <summary>What the verdict calls it.</summary>
    public string Name { get; }

    /// <summary>Where the scenarios come from, and how a counterexample shrinks; <see cref="Scenarios.Any"/> unless set.</summary>
    public Arbitrary<Scenario> Generator { get; init => field = value ?? throw new ArgumentNullException(nameof(Generator)); } = Scenarios.Any();

    /// <summary>How many scenarios to try; 25 unless set.</summary>
    /// <exception cref="ArgumentException">The value is below 1.</exception>
    public int Count { get; init => field = Counts.Checked(value, nameof(Count)); } = 25;

    /// <summary>Tries the law on generated scenarios, and shrinks the first that refutes it. A strategy that throws refutes it too.</summary>
    /// <param name="strategy">Makes the strategy from a start point and σ, as <see cref="Cma.Full"/> does.</param>
    /// <param name="seed">The same seed gives the same scenarios.</param>
    public LawVerdict Check(Func<Vec, double, Strategy> strategy, long seed = 0)
    {
        ArgumentNullException.ThrowIfNull(strategy);
        LawVerdict? refutation = null;
        var property = Prop.ForAll(Generator, scenario =>
        {
            // FsCheck moves on only to scenarios that fail too, so the last failure is the smallest.
            var verdict = Check(strategy, scenario);
            refutation = verdict.Holds ? refutation : verdict;
            return verdict.Holds;
        });

        var replay = new Replay(new Rnd(unchecked((ulong)seed), Increment), FSharpOption<int>.None);
        FsCheck.Check.One(Config.Default.WithMaxTest(Count).WithReplay(replay).WithRunner(new SilentRunner()), property);
        return refutation ?? LawVerdict.Upheld(Name, Count);
    }

    /// <summary>Tries the law on one scenario, such as a counterexample.</summary>
    public LawVerdict Check(Func<Vec, double, Strategy> strategy, Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(strategy);
        ArgumentNullException.ThrowIfNull(scenario);
        try
        {
            return objection(strategy, scenario) is { } reason ? LawVerdict.Refuted(Name, scenario, reason) : LawVerdict.Upheld(Name, 1);
        }
        catch (Exception thrown) when (thrown is not OutOfMemoryException)
        {
            var cause = thrown is AggregateException { InnerException: { } first } ? first : thrown;
            return LawVerdict.Refuted(Name, scenario, $"It threw {cause.GetType().Name}: {cause.Message}", cause);
        }
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    private sealed class SilentRunner : IRunner
    {
        public void OnStartFixture(Type t)
        {
        }

        public void OnArguments(int number, FSharpList<object> arguments, FSharpFunc<int, FSharpFunc<FSharpList<object>, string>> every)
        {
        }

        public void OnShrink(FSharpList<object> arguments, FSharpFunc<FSharpList<object>, string> everyShrink)
        {
        }

        public void OnFinished(string name, TestResult result)
        {
        }
    }
}
