using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// The coordinate by which a strategy searches one variable: the value, its logarithm or its number of steps. Where the bounds depend on other
/// variables, the coordinate keeps its place between them, so every coordinate gives an allowed value.
/// </summary>
/// <param name="Variable">The variable over all that the query gives it.</param>
/// <param name="IsFixed">Whether it never has more than one value to take.</param>
internal readonly record struct Axis(Variable Variable, bool IsFixed)
{
    /// <summary>Less than half a unit, so that the ends of a log-scaled integer's range round to its bounds.</summary>
    private const double HalfCell = 0.499;

    public double Least { get; } = LeastOf(Variable);

    public double Most { get; } = MostOf(Variable);

    /// <summary>Whether the coordinate is a whole number.</summary>
    public bool IsWhole => Variable is { Step: > 0, IsLogarithmic: false };

    public double Width => Most - Least + (IsWhole ? 1 : 0);

    /// <summary>The coordinate to start at without a guess. For a choice it is none of the categories, which leaves it to chance.</summary>
    public double Centre => Variable.Kind == VariableKind.Choice ? Math.Min(0.5, Most) : Least + Variable.Centre * (Most - Least);

    /// <summary>The value that lies a share of the way through a variable's range, on its own scale.</summary>
    public static double At(Variable variable, double share) => variable switch
    {
        { Step: > 0, IsLogarithmic: false } => variable.AtStep(Math.Min(Math.Floor(share * (variable.Steps + 1)), variable.Steps)),
        _ => ValueAt(variable, (1 - share) * LeastOf(variable) + share * MostOf(variable)),
    };

    /// <summary>Whether the variable as it is met is of this kind, and has no other labels.</summary>
    public bool Covers(Variable met) =>
        met.Kind == Variable.Kind && (met.Options.Equals(Variable.Options) || !met.Options.Except(Variable.Options).Any());

    /// <summary>The value of the variable as it is met, at a coordinate.</summary>
    public double Value(Variable met, double coordinate)
    {
        if (met.Guess is { } guess && met.Step == 0 && coordinate == Coordinate(met, guess))
        {
            return met.Nearest(guess);
        }

        if (Variable.Kind == VariableKind.Choice)
        {
            var category = Math.Clamp(Math.Round(coordinate), 0, Most);
            return Local(met, category) is >= 0 and var own ? own : category % met.Options.Count;
        }

        return !Rescales(met) ? ValueAt(met, coordinate) : At(met, ShareAt(coordinate));
    }

    /// <summary>A coordinate that gives this value of the variable as it is met.</summary>
    public double Coordinate(Variable met, double value)
    {
        if (Variable.Kind == VariableKind.Choice)
        {
            return Stored(met, value);
        }

        var own = met.IsLogarithmic ? PortableMath.Log(value) : IsWhole ? Math.Round((value - met.Lower) / met.Step) : value;
        if (!Rescales(met))
        {
            return own;
        }

        var width = MostOf(met) - LeastOf(met);
        return IsWhole ? Math.Floor((own + 0.5) / (width + 1) * Width) : width > 0 ? Least + (own - LeastOf(met)) / width * Width : Centre;
    }

    /// <summary>How far the value moves for a unit of the coordinate.</summary>
    public double Slope(Variable met, double value) =>
        (met.IsLogarithmic ? value : IsWhole ? met.Step : 1) * (Rescales(met) ? (MostOf(met) - LeastOf(met)) / (Most - Least) : 1);

    /// <summary>What a point holds for a value: a label's index counts among all the labels that the variable ever has.</summary>
    public double Stored(Variable met, double value) => met.Options.Equals(Variable.Options) ? value : Variable.IndexOf(met.Options[(int)value]);

    /// <summary>The reverse of <see cref="Stored"/>; −1 for a label that the variable does not have here.</summary>
    public double Local(Variable met, double stored) =>
        met.Options.Equals(Variable.Options) ? stored : met.IndexOf(Variable.Options[(int)Variable.Nearest(stored)]);

    private static double LeastOf(Variable variable) => variable.Kind switch
    {
        VariableKind.Log => PortableMath.Log(variable.Lower),
        VariableKind.LogInteger => PortableMath.Log(variable.Lower - HalfCell),
        _ => variable.Step > 0 ? 0 : variable.Lower,
    };

    private static double MostOf(Variable variable) => variable.Kind switch
    {
        VariableKind.Log => PortableMath.Log(variable.Upper),
        VariableKind.LogInteger => PortableMath.Log(variable.Upper + HalfCell),
        _ => variable.Step > 0 ? variable.Steps : variable.Upper,
    };

    private static double ValueAt(Variable variable, double coordinate)
    {
        if (!variable.IsLogarithmic)
        {
            return variable.Step > 0 ? variable.AtStep(Math.Clamp(Math.Round(coordinate), 0, variable.Steps)) : variable.Nearest(coordinate);
        }

        // Without its last digits, a value comes back the same from its logarithm.
        var value = Math.Clamp(PortableMath.Exp(coordinate), variable.Lower, variable.Upper);
        return variable.Nearest(variable.Step > 0 ? value : Variable.Typed(value, value));
    }

    // A log-scaled integer is only kept within its bounds, as the cells of another range would not match its own.
    private bool Rescales(Variable met) =>
        (met.Lower, met.Upper, met.Step) != (Variable.Lower, Variable.Upper, Variable.Step) && met.Kind != VariableKind.LogInteger && Most > Least;

    private double ShareAt(double coordinate) =>
        IsWhole ? (Math.Clamp(Math.Round(coordinate), 0, Most) + 0.5) / Width
        : Variable.Kind == VariableKind.Periodic ? (Variable.Nearest(coordinate) - Least) / Width
        : Math.Clamp((coordinate - Least) / Width, 0, 1);
}
