using System.Text;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;
using Entries = System.Collections.Generic.OrderedDictionary<string, Cmaes.Tool.Setting>;

namespace Cmaes.Tool;

/// <summary>Turns TOML's syntax tree into settings. Tomlyn's own model of a document has no line numbers.</summary>
internal sealed class TomlFile(string path)
{
    private const int DeepestNesting = 16;
    private const char Unreadable = '\uF8F0';
    private const string SaveAsUnicode = "A letter is not in the encoding UTF-8. Save the file as UTF-8.";

    public Setting Read()
    {
        var bytes = InputFile.Read(path, Limits.StudyBytes, "Give a study file, or write one with 'cmaes init'.");
        var document = Parse(Text(bytes).ReplaceLineEndings("\n"));
        var root = new Setting(path, 1, "", new Entries());
        Fill(root, document.KeyValues);
        foreach (var table in document.Tables)
        {
            var inner = Descend(root, Keys(table.Name!), LineOf(table));
            Fill(table is TableArraySyntax ? throw inner.Mistake($"Write [{inner.Key}] in single brackets.") : inner, table.Items);
        }

        return root;
    }

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;

    private static string[] Keys(KeySyntax key) => [Word(key.Key), .. key.DotKeys.Select(dotted => Word(dotted.Key))];

    private static string Word(BareKeyOrStringValueSyntax? key) =>
        (key as StringValueSyntax)?.Value ?? (key as BareKeySyntax)?.Key?.Text ?? "";

    private static string Advice(string line, string fault) =>
        line.Split('#')[0].Contains(Unreadable, StringComparison.Ordinal) ? SaveAsUnicode
        : line.AsSpan().ContainsAny("“”‘’") ? "Use straight quotes."
        : line.Contains('\u00A0', StringComparison.Ordinal) ? "It has a no-break space. Type a plain one."
        : fault.Contains("already", StringComparison.Ordinal) ? "Give each key once."
        : line.Split('=')[0].Any(letter => letter > '~' && char.IsLetter(letter)) ? "Put a name with such letters in quotes."
        : line.Contains('\\', StringComparison.Ordinal) ? @"Put text with backslashes in single quotes, as in 'C:\models\run.exe'."
        : "Write key = value, with text in quotes, numbers as in 0.5, commas between items, and every bracket closed.";

    // In a comment, a letter of another encoding does no harm. So such letters are marked, and refused where they count.
    private static string Text(byte[] bytes) =>
        InputFile.AsUnicode(bytes) ?? InputFile.Decode(bytes, Encoding.UTF8).Replace('\uFFFD', Unreadable);

    private static Setting Legible(Setting setting) =>
        $"{setting.Key}{setting.Value as string}".Contains(Unreadable, StringComparison.Ordinal)
        ? throw setting.Mistake(SaveAsUnicode)
        : setting;

    private DocumentSyntax Parse(string text)
    {
        try
        {
            var document = SyntaxParser.Parse(text, new TomlSerializerOptions { MaxDepth = DeepestNesting }, path, validate: true);
            var first = document.Diagnostics.Where(found => found.Kind == DiagnosticMessageKind.Error)
                .MinBy(found => found.Span.Start.Line);
            return first is null ? document : throw Invalid(text, first.Span.Start.Line, first.Message);
        }
        catch (TomlException error)
        {
            throw Invalid(text, error.Span?.Start.Line ?? 0, error.Diagnostics.FirstOrDefault()?.Message ?? error.Message);
        }
    }

    private Refusal Invalid(string text, int index, string fault)
    {
        const int LongestFault = 160;
        var line = text.Split('\n').ElementAtOrDefault(index) ?? "";
        var brief = fault[..Math.Min(fault.Length, LongestFault)].ReplaceLineEndings(" ").TrimEnd('.');
        return new($"{path}, line {index + 1}: {Refusal.Quote(line.Trim())} is not valid TOML ({brief}). {Advice(line, fault)}");
    }

    private Setting Fill(Setting table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var keys = Keys(pair.Key!);
            var setting = Convert(keys[^1], pair.Value!);
            if (!Descend(table, keys[..^1], setting.Line).Table.TryAdd(setting.Key, setting))
            {
                throw setting.Mistake($"{Refusal.Quote(setting.Key)} is given twice. Give each key once.");
            }
        }

        return table;
    }

    private Setting Descend(Setting table, string[] keys, int line) =>
        keys.Aggregate(table, (outer, key) => outer[key] ?? (outer.Table[key] = Legible(new(path, line, key, new Entries()))));

    private Setting Convert(string key, ValueSyntax syntax)
    {
        Setting With(object value) => Legible(new(path, LineOf(syntax), key, value));
        return syntax switch
        {
            StringValueSyntax text => With(text.Value ?? ""),
            IntegerValueSyntax whole => With(whole.Value),
            FloatValueSyntax number => With(number.Value),
            BooleanValueSyntax flag => With(flag.Value),
            ArraySyntax list => With(list.Items.Select(item => Convert(key, item.Value!)).ToArray()),
            InlineTableSyntax table => Fill(With(new Entries()), table.Items.Select(item => item.KeyValue!)),
            _ => throw With("")
                .Mistake($"{Refusal.Quote(key)} has a date or a time. Put it in quotes if it is text; a duration is a number of seconds."),
        };
    }
}
