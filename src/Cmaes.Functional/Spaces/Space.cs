using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace Cmaes.Functional;

/// <summary>The kinds of variable, from which a LINQ query makes a <see cref="Space{T}"/>.</summary>
/// <remarks>
/// Both bounds are included, and equal ones fix a variable. A name is any text without control characters. If some variable has a guess, the point
/// of the guesses is evaluated first, with the others at their centres. A wrong argument throws an <see cref="ArgumentException"/> that names the variable.
/// </remarks>
public static class Space
{
    /// <summary>The most variables in a space.</summary>
    internal const int MostVariables = 2_000_000;

    /// <summary>With more steps than this, neighbouring values could not be told apart in a double's digits.</summary>
    private const double MostSteps = 1e12;

    /// <summary>A number between two bounds.</summary>
    public static Space<double> Real(string name, double lower, double upper, double? guess = null)
    {
        var variable = Between(name, VariableKind.Real, lower, upper, guess);
        return new(walk => walk.Value(variable)) { Real = variable };
    }

    /// <summary>A positive number of which each order of magnitude is searched alike, such as a rate.</summary>
    public static Space<double> Log(string name, double lower, double upper, double? guess = null) =>
        Number(Between(name, VariableKind.Log, lower, upper, guess));

    /// <summary>A number on a circle, such as an angle. The search crosses the seam freely, and gives values from the lower bound to below the upper.</summary>
    public static Space<double> Periodic(string name, double lower, double upper, double? guess = null) =>
        lower != upper
            ? Number(Between(name, VariableKind.Periodic, lower, upper, guess))
            : throw Refused(name, Invariant($"has no period, as both bounds are {lower}. Give the two ends of one turn"), nameof(upper));

    /// <summary>A whole number.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "It is the word of the field.")]
    public static Space<int> Integer(string name, int lower, int upper, int? guess = null) =>
        Whole(Between(name, VariableKind.Integer, lower, upper, guess));

    /// <summary>A positive whole number of which each order of magnitude is searched alike, such as a number of trees.</summary>
    public static Space<int> LogInteger(string name, int lower, int upper, int? guess = null) =>
        Whole(Between(name, VariableKind.LogInteger, lower, upper, guess));

    /// <summary>
    /// The lower bound plus a whole number of steps, up to the upper bound. Each is the number that you would type: 0.3, not 0.30000000000000004.
    /// </summary>
    public static Space<double> Stepped(string name, double lower, double upper, double step, double? guess = null)
    {
        var variable = Between(name, VariableKind.Stepped, lower, upper, guess) with { Step = step };
        return step > 0 && double.IsFinite(step) && Math.Max(Math.Abs(lower), Math.Abs(upper)) / step <= MostSteps
            ? Number(variable with { Upper = variable.AtStep(variable.Steps) })
            : throw Refused(name, Invariant($"has the step {step}. Give a finite one above 0, and of at least 1e-12 of the bounds' size"), nameof(step));
    }

    /// <summary>One of a list in which neighbours are alike, such as stock sizes in rising order.</summary>
    /// <remarks>A value's label is its text in the invariant culture. Where several have the same, their places in the list are added.</remarks>
    public static Space<T> Ordered<T>(string name, IEnumerable<T> values) => Listed(name, VariableKind.Ordered, values, []);

    /// <inheritdoc cref="Ordered{T}(string, IEnumerable{T})"/>
    public static Space<T> Ordered<T>(string name, IEnumerable<T> values, T guess) => Listed(name, VariableKind.Ordered, values, [guess]);

    /// <summary>One of any values, whose order means nothing.</summary>
    /// <remarks>A value's label is its text in the invariant culture. Where several have the same, their places in the list are added.</remarks>
    public static Space<T> Choice<T>(string name, IEnumerable<T> values) => Listed(name, VariableKind.Choice, values, []);

    /// <inheritdoc cref="Choice{T}(string, IEnumerable{T})"/>
    public static Space<T> Choice<T>(string name, IEnumerable<T> values, T guess) => Listed(name, VariableKind.Choice, values, [guess]);

    /// <summary>One of the named values of an enum.</summary>
    public static Space<TEnum> Choice<TEnum>(string name, TEnum? guess = null)
        where TEnum : struct, Enum => Listed(name, VariableKind.Choice, Enum.GetValues<TEnum>().Distinct(), guess is { } first ? [first] : []);

    /// <summary>A choice between false and true.</summary>
    public static Space<bool> Boolean(string name, bool? guess = null) =>
        Listed(name, VariableKind.Choice, [false, true], guess is { } first ? [first] : []);

    /// <summary>Many numbers with the same bounds, named <c>name[0]</c>, <c>name[1]</c> and so on. The guess is empty or has one for each.</summary>
    public static Space<Vec> Vector(string name, int count, double lower, double upper, Vec guess = default)
    {
        Between(name, VariableKind.Real, lower, upper, null);
        RequireCount(name, count, guess);
        var block = new Block(
            (name, count, lower, upper),
            count,
            i => new(Element(name, i), VariableKind.Real, lower, upper) { Guess = guess.Count > 0 ? guess[i] : null });
        return new(walk => walk.Values(block), walk => walk.Pass(block));
    }

    /// <summary>Numbers of at least 0 that sum to one, named <c>name[0]</c>, <c>name[1]</c> and so on. The guess is empty or has one for each.</summary>
    public static Space<Vec> Shares(string name, int count, Vec guess = default)
    {
        RequireName(name);
        RequireCount(name, count, guess);
        return new(walk =>
        {
            // Each share is a part of what the earlier ones have left, and the last takes the rest.
            var shares = new double[count];
            var left = 1.0;
            for (var i = 0; i < count; i++)
            {
                shares[i] = walk.Value(new(Element(name, i), VariableKind.Real, i < count - 1 ? 0 : left, left)
                {
                    Guess = guess.Count > 0 ? guess[i] : null,
                    Centre = 1.0 / (count - i),
                    Whole = 1,
                });
                left = Math.Max(left - shares[i], 0);
            }

            return Vec.Own(shares);
        });
    }

    /// <summary>A value of each of the spaces, in their order.</summary>
    public static Space<IReadOnlyList<T>> All<T>(IEnumerable<Space<T>> spaces)
    {
        Space<T>[] parts = [.. Require.NotNull(spaces).Take(MostVariables + 1).Select(space => Require.NotNull(space, nameof(spaces)))];
        Require.That(parts.Length, parts.Length <= MostVariables, Invariant($"a list of at most {MostVariables}"), nameof(spaces));
        if (parts.Length > 0 && Array.TrueForAll(parts, part => part.Real is not null))
        {
            var block = new Block(parts, parts.Length, i => parts[i].Real!);
            return new(walk => (IReadOnlyList<T>)(object)walk.Values(block), walk => walk.Pass(block));
        }

        return new(walk => new ValueList<T>(Array.ConvertAll(parts, part => part.Read(walk))), walk => Array.ForEach(parts, part => part.Visit(walk)));
    }

    /// <summary>Always this value, for a branch of a query that has no variables.</summary>
    public static Space<T> Constant<T>(T value) => new(_ => value);

    private static string Element(string name, int index) => string.Create(CultureInfo.InvariantCulture, $"{name}[{index}]");

    private static Space<double> Number(Variable variable) => new(walk => walk.Value(variable));

    private static Space<int> Whole(Variable variable)
    {
        var whole = variable with { Step = 1 };
        return new(walk => (int)walk.Value(whole));
    }

    private static Variable Between(string name, VariableKind kind, double lower, double upper, double? guess)
    {
        const double Largest = 1e50;
        RequireName(name);
        var variable = new Variable(name, kind, lower, upper) { Guess = guess };
        var fault = !(Math.Abs(lower) <= Largest && Math.Abs(upper) <= Largest) ? "Give finite bounds, of at most 1e50 in size"
            : lower > upper ? "That range is empty: give the lower bound first"
            : variable.IsLogarithmic && lower <= 0 ? "On a log scale the lower bound must be above 0"
            : null;
        return fault is null ? variable : throw Refused(name, Invariant($"has the bounds {lower} and {upper}. {fault}"), nameof(lower));
    }

    private static Space<T> Listed<T>(string name, VariableKind kind, IEnumerable<T> values, T[] guess)
    {
        const int MostValues = 100_000;
        RequireName(name);
        T[] listed = [.. Require.NotNull(values).Take(MostValues + 1)];
        if (listed.Length is 0 or > MostValues)
        {
            throw Refused(name, Invariant($"has {(listed.Length == 0 ? "no" : "too many")} values. Give from 1 to {MostValues}"), nameof(values));
        }

        var variable = new Variable(name, kind, 0, listed.Length - 1)
        {
            Step = 1,
            Options = Labels(name, listed),
            Guess = guess is [var first] ? Array.IndexOf(listed, first) : null,
        };
        return new(walk => listed[(int)walk.Value(variable)]);
    }

    private static ValueList<string> Labels<T>(string name, T[] values)
    {
        var labels = Array.ConvertAll(values, Label);
        if (new HashSet<string>(labels).Count == labels.Length)
        {
            return new(labels);
        }

        var seen = new HashSet<T>();
        if (Array.FindIndex(values, value => !seen.Add(value)) is >= 0 and var repeated)
        {
            throw Refused(name, $"has the value '{labels[repeated]}' twice. Give each once", nameof(values));
        }

        return [.. labels.Select((label, k) => Invariant($"{label} #{k}"))];
    }

    private static string Label<T>(T value) => value switch
    {
        null => "null",
        string text => text,
        bool flag => flag ? "true" : "false",
        IFormattable formattable => formattable.ToString(null, CultureInfo.InvariantCulture),
        _ => InInvariantCulture(value),
    };

    // Records and tuples print their numbers in the thread's culture, and a journal must name a value alike in every one.
    private static string InInvariantCulture(object value)
    {
        var culture = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            return value.ToString() ?? "";
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    private static void RequireName(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (name.Any(char.IsControl))
        {
            throw Refused(name.ReplaceLineEndings(" "), "has a control character in its name. Leave that out", nameof(name));
        }
    }

    private static void RequireCount(string name, int count, Vec guess)
    {
        if (count is < 1 or > MostVariables)
        {
            throw Refused(name, Invariant($"has {count} elements. Give from 1 to {MostVariables}"), nameof(count));
        }

        if (guess.Count > 0 && guess.Count != count)
        {
            throw Refused(name, Invariant($"has {count} elements, but its guess has {guess.Count}. Give one for each"), nameof(guess));
        }
    }

    private static ArgumentException Refused(string name, string fault, string argument) => new($"The variable '{name}' {fault}.", argument);
}
