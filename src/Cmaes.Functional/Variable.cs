using System.Globalization;
using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>The kinds of <see cref="Variable"/>. The numbers are stored in journals and never change.</summary>
public enum VariableKind
{
    /// <summary>Any number between the bounds.</summary>
    Real = 0,

    /// <summary>A positive number, searched by its logarithm.</summary>
    Log = 1,

    /// <summary>A number on a circle, where the upper bound means the same as the lower.</summary>
    Periodic = 2,

    /// <summary>A whole number.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "It is the word of the field.")]
    Integer = 3,

    /// <summary>A positive whole number, searched by its logarithm.</summary>
    LogInteger = 4,

    /// <summary>The lower bound plus a whole number of steps.</summary>
    Stepped = 5,

    /// <summary>One of a list in which neighbours are alike.</summary>
    Ordered = 6,

    /// <summary>One of a list whose order means nothing.</summary>
    Choice = 7,
}

/// <summary>A named element of a point. One with <see cref="Labels"/> holds its label's zero-based index, and any other its value.</summary>
public sealed record Variable
{
    /// <summary>The share of a range or a step that is put down to rounding in a value from outside.</summary>
    private const double Slack = 1e-9;

    /// <summary>A double keeps more digits than these through a few operations, so rounding to them gives back what a person typed.</summary>
    private const int TypedDigits = 14;

    internal Variable(string name, VariableKind kind, double lower, double upper) => (Name, Kind, Lower, Upper) = (name, kind, lower, upper);

    /// <summary>The name.</summary>
    public string Name { get; }

    /// <summary>The kind.</summary>
    public VariableKind Kind { get; }

    /// <summary>The least value. Where it depends on other variables, the least that was found.</summary>
    public double Lower { get; internal init; }

    /// <summary>The greatest value. Where it depends on other variables, the greatest that was found.</summary>
    public double Upper { get; internal init; }

    /// <summary>The distance between neighbouring values; 0 for a continuous variable.</summary>
    public double Step { get; internal init; }

    /// <summary>The texts of the values of an ordered list or a choice; empty for the other kinds.</summary>
    public IReadOnlyList<string> Labels => Options;

    /// <summary>Whether it is searched by its logarithm.</summary>
    public bool IsLogarithmic => Kind is VariableKind.Log or VariableKind.LogInteger;

    internal ValueList<string> Options { get; init; }

    internal double? Guess { get; init; }

    /// <summary>Where in its range it starts without a guess, from 0 to 1.</summary>
    internal double Centre { get; init; } = 0.5;

    /// <summary>For a share, the total that its range is a remainder of, and whose rounding errors it carries; otherwise 0.</summary>
    internal double Whole { get; init; }

    /// <summary>The number of steps from the lower bound to the upper one.</summary>
    internal double Steps => Math.Floor((Upper - Lower) / Step + Slack);

    /// <summary>A value as text: its label, or the shortest digits that give it back, in the invariant culture.</summary>
    /// <exception cref="ArgumentException">The variable has labels, and the value is not an index of one.</exception>
    public string Format(double value) => Options.Count == 0
        ? value.ToString(CultureInfo.InvariantCulture)
        : Options[(int)Math.Round(Require.That(value, value > -0.5 && value < Options.Count - 0.5, $"the index of a label of '{Name}'"))];

    /// <summary>The value that a text stands for. Spaces around it do not count, nor does a label's letter case where that leaves only one.</summary>
    /// <exception cref="ArgumentException">The text is not a value of this variable. The message names the variable and what it allows.</exception>
    public double Parse(string text) =>
        Admitted(Read(Require.NotNull(text))) ?? throw new ArgumentException($"'{Name}' cannot be '{text}'. It is {Range()}.", nameof(text));

    /// <summary>The name and the values that it takes, such as "rate: from 1E-06 to 0.1, log-scaled".</summary>
    public override string ToString() => $"{Name}: {Range()}";

    /// <summary>The number with the digits dropped that are only the rounding error of numbers of this size.</summary>
    internal static double Typed(double value, double size)
    {
        if (value == 0)
        {
            return 0;
        }

        var digits = TypedDigits - (int)(Math.Floor(PortableMath.Log10(size)) - Math.Floor(PortableMath.Log10(Math.Abs(value))));
        return digits < 1 ? 0 : double.Parse(value.ToString(Invariant($"E{digits - 1}"), CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    internal static Variable Restore(Snapshot saved) => new(
        saved.GetText("name"), (VariableKind)saved.GetInteger("kind", 0, (int)VariableKind.Choice), saved.GetNumber("lower"), saved.GetNumber("upper"))
    {
        Step = saved.GetNumber("step"),
        Options = [.. saved.GetList("labels").Select(label => label.GetText("label"))],
    };

    internal Snapshot Save() => Snapshot.Empty
        .With("name", Name)
        .With("kind", (int)Kind)
        .With("lower", Lower)
        .With("upper", Upper)
        .With("step", Step)
        .With("labels", Options.Select(label => Snapshot.Empty.With("label", label)));

    /// <summary>The value that lies a whole number of steps above the lower bound.</summary>
    internal double AtStep(double steps)
    {
        var value = Math.FusedMultiplyAdd(steps, Step, Lower);
        return Kind == VariableKind.Stepped && steps > 0 ? Math.Min(Typed(value, Math.Max(Math.Abs(Lower), Math.Abs(value))), Upper) : value;
    }

    /// <summary>The allowed value that is nearest to a finite number.</summary>
    internal double Nearest(double value) =>
        Kind == VariableKind.Periodic ? Wrapped(value)
        : Step == 0 ? Math.Clamp(value, Lower, Upper)
        : AtStep(Math.Clamp(Math.Round((value - Lower) / Step), 0, Steps));

    /// <summary>The allowed value that differs from this one by rounding at most; null if there is none.</summary>
    internal double? Admitted(double value)
    {
        if (!double.IsFinite(value))
        {
            return null;
        }

        var nearest = Nearest(value);
        var unit = Step > 0 ? Step : IsLogarithmic ? nearest : Math.Max(Math.Max(Upper - Lower, Whole), Math.Abs(nearest));
        return Kind == VariableKind.Periodic || Math.Abs(nearest - value) <= Slack * unit ? nearest : null;
    }

    /// <summary>Where a value lies in the range, from 0 to 1 on the variable's own scale.</summary>
    internal double Position(double value) =>
        Lower == Upper ? 0.5 : IsLogarithmic ? PortableMath.Log(value / Lower) / PortableMath.Log(Upper / Lower) : (value - Lower) / (Upper - Lower);

    internal int IndexOf(string label) => Options.AsSpan().IndexOf(label);

    /// <summary>What a text says, whether allowed or not; NaN if it is neither a number nor a label.</summary>
    internal double Read(string text)
    {
        if (Options.Count == 0)
        {
            return Number(text);
        }

        var number = Number(text);
        Func<string, bool>[] likenesses =
        [
            label => label == text,
            label => label.Trim() == text.Trim(),
            label => label.Trim().Equals(text.Trim(), StringComparison.OrdinalIgnoreCase),
            label => Number(label) == number,
        ];
        var matches = likenesses.Select(isLike => Enumerable.Range(0, Options.Count).Where(k => isLike(Options[k])).ToArray());
        return matches.FirstOrDefault(found => found.Length > 0) is [var only] ? only : double.NaN;
    }

    internal string Range() => Kind switch
    {
        VariableKind.Real => Invariant($"a number from {Lower} to {Upper}"),
        VariableKind.Log => Invariant($"a number from {Lower} to {Upper}, log-scaled"),
        VariableKind.Periodic => Invariant($"a number from {Lower} to {Upper}, periodic"),
        VariableKind.Integer => Invariant($"a whole number from {Lower} to {Upper}"),
        VariableKind.LogInteger => Invariant($"a whole number from {Lower} to {Upper}, log-scaled"),
        VariableKind.Stepped => Invariant($"a number from {Lower} to {Upper} in steps of {Step}"),
        _ => $"one of {string.Join(", ", Options.Take(Descriptions.MostListed))}{(Options.Count > Descriptions.MostListed ? ", ..." : "")}",
    };

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    private double Wrapped(double value)
    {
        if (value >= Lower && value < Upper)
        {
            return value;
        }

        var beyond = (value - Lower) % (Upper - Lower);
        var wrapped = beyond < 0 ? Upper + beyond : Lower + beyond;
        return wrapped < Upper ? wrapped : Lower;
    }
}
