using System.Globalization;

namespace Cmaes.Tool;

/// <summary>Reads one entry of [variables].</summary>
internal static class VariableReader
{
    private static readonly string[] Kinds = ["real", "log", "periodic", "integer", "log_integer", "ordered", "choice"];

    public static Space<object> Read(Setting variable)
    {
        var kind = KindOf(variable);
        try
        {
            var space = kind.Key switch
            {
                "ordered" or "choice" => Listed(variable, kind),
                "integer" or "log_integer" => Whole(variable, kind).Select(value => (object)value),
                _ => Number(variable, kind).Select(value => (object)value),
            };

            // A guess is checked only when the space is first used, and then nothing would know its line.
            _ = space.Variables;
            return space;
        }
        catch (ArgumentException refused)
        {
            throw kind.Mistake(refused.Plain());
        }
    }

    private static Setting KindOf(Setting variable)
    {
        if (variable.Value is not IDictionary<string, Setting>)
        {
            throw variable.Wrong("""a kind with its values, such as { real = [0, 1] } or { choice = ["steel", "brass"] }""");
        }

        variable.Allow([.. Kinds, "step", "guess"]);
        if (variable.Table.Values.Where(entry => Kinds.Contains(entry.Key)).ToArray() is not [var kind])
        {
            throw variable.Mistake($"{Refusal.Quote(variable.Key)} needs exactly one of: {string.Join(", ", Kinds)}.");
        }

        return variable["step"] is { } step && kind.Key != "real"
            ? throw step.Mistake($"'step' does not go with '{kind.Key}'. Use 'real' with it, or list the values under 'ordered'.")
            : kind;
    }

    private static Setting[] Bounds(Setting kind) => kind.List("[1, 10]") is { Length: 2 } both
        ? both
        : throw kind.Wrong("two bounds, such as [0.5, 10]. For a list of values, use 'ordered'");

    private static Space<double> Number(Setting variable, Setting kind)
    {
        var bounds = Array.ConvertAll(Bounds(kind), bound => bound.Number);
        var guess = variable["guess"]?.Number;
        return kind.Key switch
        {
            "log" => Space.Log(variable.Key, bounds[0], bounds[1], guess),
            "periodic" => Space.Periodic(variable.Key, bounds[0], bounds[1], guess),
            _ when variable["step"] is { } step => Space.Stepped(variable.Key, bounds[0], bounds[1], step.Number, guess),
            _ => Space.Real(variable.Key, bounds[0], bounds[1], guess),
        };
    }

    private static Space<int> Whole(Setting variable, Setting kind)
    {
        var bounds = Array.ConvertAll(Bounds(kind), bound => (int)bound.Whole(int.MinValue, int.MaxValue));
        var guess = (int?)variable["guess"]?.Whole(int.MinValue, int.MaxValue);
        return kind.Key == "integer"
            ? Space.Integer(variable.Key, bounds[0], bounds[1], guess)
            : Space.LogInteger(variable.Key, bounds[0], bounds[1], guess);
    }

    private static Space<object> Listed(Setting variable, Setting kind)
    {
        var items = kind.List("""["steel", "brass"] or [10, 22, 47]""");
        var values = new OrderedDictionary<string, object>();
        if (Array.Find(items, item => !values.TryAdd(Label(item), item.Value)) is { } repeated)
        {
            throw repeated.Mistake(
                $"{Refusal.Quote(variable.Key)} has the value {Refusal.Quote(Label(repeated))} twice. Give each once.");
        }

        var isOrdered = kind.Key == "ordered";
        if (variable["guess"] is not { } guess)
        {
            return isOrdered ? Space.Ordered(variable.Key, values.Values) : Space.Choice(variable.Key, values.Values);
        }

        var first = values.GetValueOrDefault(Label(guess))
            ?? throw guess.Mistake(
                $"The guess {Refusal.Quote(Label(guess))} is not in the list. {Spelling.Suggest(Label(guess), [.. values.Keys])}");
        return isOrdered ? Space.Ordered(variable.Key, values.Values, first) : Space.Choice(variable.Key, values.Values, first);
    }

    private static string Label(Setting item) => item.Value switch
    {
        string text when !text.Any(char.IsControl) => text,
        bool flag => flag ? "true" : "false",
        long whole => whole.ToString(CultureInfo.InvariantCulture),
        double => item.Number.ToString(CultureInfo.InvariantCulture),
        _ => throw item.Wrong("made of numbers, true and false, or texts without line ends and tabs"),
    };
}
