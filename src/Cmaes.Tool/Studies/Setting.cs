using Entries = System.Collections.Generic.OrderedDictionary<string, Cmaes.Tool.Setting>;

namespace Cmaes.Tool;

/// <summary>A value in a study file, which knows its place and so can say what is wrong with it.</summary>
/// <param name="Value">A string, long, double or bool, an array of settings, or a table of them.</param>
internal sealed record Setting(string File, int Line, string Key, object Value)
{
    public Setting? this[string key] => Table.GetValueOrDefault(key);

    public Entries Table => Value as Entries ?? throw Wrong($"a table. Write [{Key}] on a line of its own, and its entries below");

    public string Text => Value as string ?? throw Wrong("text in quotes");

    public bool Flag => Value as bool? ?? throw Wrong("true or false, without quotes");

    public double Number => Value switch
    {
        long whole => whole,
        double number when double.IsFinite(number) => number,
        _ => throw Wrong("a finite number, without quotes"),
    };

    public Setting[] List(string example) => Value as Setting[] ?? throw Wrong($"a list, such as {example}");

    public long Whole(long least, long most) => Value switch
    {
        long whole when whole >= least && whole <= most => whole,
        double number when double.IsInteger(number) && number >= least && number <= most => (long)number,
        _ => throw Wrong(most == long.MaxValue ? $"a whole number from {least}" : $"a whole number from {least} to {most}"),
    };

    public TimeSpan Seconds() =>
        Value is long or double && Number is >= 0.001 and <= Limits.Seconds
            ? TimeSpan.FromSeconds(Number)
            : throw Wrong($"a number of seconds from 0.001 to {Limits.Seconds}");

    public string Word(params string[] words) =>
        Array.Find(words, word => word.Equals(Text, StringComparison.OrdinalIgnoreCase))
        ?? throw Mistake($"'{Key}' cannot be {Refusal.Quote(Text)}. {Spelling.Suggest(Text, words)}");

    public void Allow(params string[] keys)
    {
        if (Table.Values.FirstOrDefault(entry => !keys.Contains(entry.Key)) is { } unknown)
        {
            throw unknown.Mistake($"The key {Refusal.Quote(unknown.Key)} is unknown. {Spelling.Suggest(unknown.Key, keys)}");
        }
    }

    public Refusal Mistake(string what) => new($"{File}, line {Line}: {what}");

    public Refusal Wrong(string expected) => Mistake($"{Refusal.Quote(Key)} must be {expected}.");
}
