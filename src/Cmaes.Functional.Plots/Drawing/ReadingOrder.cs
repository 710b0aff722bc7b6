using System.Text;

namespace Cmaes.Functional;

/// <summary>
/// Which letters of a line run from right to left. It follows Unicode's bidirectional algorithm (UAX 9, whose rules the comments name) as far as
/// a label needs: letters, numbers, brackets and what lies between them, but no explicit embeddings. HarfBuzz leaves this step to its caller.
/// </summary>
internal static class ReadingOrder
{
    private enum Kind
    {
        Neutral,
        Left,
        Right,
        Number,
    }

    /// <summary>Whether the first letter that has a direction reads from the right (P2).</summary>
    public static bool IsRightToLeft(string text) =>
        text.EnumerateRunes().Select(KindOf).FirstOrDefault(kind => kind is Kind.Left or Kind.Right) == Kind.Right;

    /// <summary>A level for each letter, which is odd where the text runs from right to left.</summary>
    public static int[] Levels(string[] letters)
    {
        var line = IsRightToLeft(string.Concat(letters)) ? Kind.Right : Kind.Left;
        Kind[] kinds = [.. letters.Select(letter => KindOf(Rune.GetRuneAt(letter, 0)))];
        ResolveNumbers(kinds, letters, line);
        ResolveBrackets(kinds, letters, line);

        // N1 and N2, then I1 and I2.
        Kind Resolved(int k) => kinds[k] != Kind.Neutral ? kinds[k] : Before(kinds, k, line) == After(kinds, k, line) ? After(kinds, k, line) : line;
        return [.. letters.Select((_, k) => Resolved(k) switch { Kind.Right => 1, Kind.Left when line == Kind.Left => 0, _ => 2 })];
    }

    /// <summary>Puts stretches of text from the order in which they are read into the order in which they stand, from the left (L2).</summary>
    public static void Arrange<T>(List<T> stretches, Func<T, int> level)
    {
        for (var least = 2; least >= 1; least--)
        {
            for (var start = 0; start < stretches.Count; start++)
            {
                var count = stretches.Skip(start).TakeWhile(stretch => level(stretch) >= least).Count();
                stretches.Reverse(start, count);
                start += count;
            }
        }
    }

    // The ranges are those of Hebrew, Arabic and their relatives, with the right-to-left mark.
    private static Kind KindOf(Rune rune) =>
        Rune.IsDigit(rune) ? Kind.Number
        : rune.Value == 0x200E ? Kind.Left
        : rune.Value == 0x200F ? Kind.Right
        : !Rune.IsLetter(rune) ? Kind.Neutral
        : rune.Value is (>= 0x590 and <= 0x8FF) or (>= 0xFB1D and <= 0xFDFF) or (>= 0xFE70 and <= 0xFEFF) or (>= 0x10800 and <= 0x10FFF)
            or (>= 0x1E800 and <= 0x1EFFF) ? Kind.Right
        : Kind.Left;

    private static void ResolveNumbers(Kind[] kinds, string[] letters, Kind line)
    {
        // W4 and W5: 2.5 and 10% are one number each.
        for (var k = 1; k < kinds.Length; k++)
        {
            var separates = letters[k] is "." or "," or ":" or "/" or "-" or "\u066B" or "\u066C" && kinds.ElementAtOrDefault(k + 1) == Kind.Number;
            if (kinds[k - 1] == Kind.Number && (separates || letters[k] is "%" or "°"))
            {
                kinds[k] = Kind.Number;
            }
        }

        // W7.
        var last = line;
        for (var k = 0; k < kinds.Length; k++)
        {
            last = kinds[k] is Kind.Left or Kind.Right ? kinds[k] : last;
            kinds[k] = kinds[k] == Kind.Number && last == Kind.Left ? Kind.Left : kinds[k];
        }
    }

    // N0: the two brackets of a pair face the same way.
    private static void ResolveBrackets(Kind[] kinds, string[] letters, Kind line)
    {
        var opened = new Stack<int>();
        for (var k = 0; k < kinds.Length; k++)
        {
            if (letters[k] is "(" or "[" or "{")
            {
                opened.Push(k);
            }
            else if (letters[k] is ")" or "]" or "}" && opened.TryPop(out var start) && Directions(kinds[start..k]).Any())
            {
                kinds[start] = kinds[k] = Directions(kinds[start..k]).Contains(line) ? line : Before(kinds, start, line);
            }
        }
    }

    private static Kind Before(Kind[] kinds, int k, Kind line) => Directions(kinds[..k]).LastOrDefault(line);

    private static Kind After(Kind[] kinds, int k, Kind line) => Directions(kinds[(k + 1)..]).FirstOrDefault(line);

    private static IEnumerable<Kind> Directions(Kind[] kinds) =>
        kinds.Where(kind => kind != Kind.Neutral).Select(kind => kind == Kind.Number ? Kind.Right : kind);
}
