namespace Cmaes.Tool;

/// <summary>Guesses what a mistyped word meant.</summary>
internal static class Spelling
{
    private const int MostListed = 20;
    private const int LongestWord = 100;

    /// <summary>The word that differs in the fewest letters, if that is at most a third of them.</summary>
    public static string? Nearest(string typed, IEnumerable<string> words) => typed.Length > LongestWord
        ? null
        : words.Where(word => word.Length <= LongestWord)
            .Select(word => (Word: word, Edits: Edits(typed.ToUpperInvariant(), word.ToUpperInvariant())))
            .Where(near => near.Edits <= Math.Max(typed.Length, near.Word.Length) / 3)
            .OrderBy(near => near.Edits)
            .FirstOrDefault().Word;

    /// <summary>A sentence that offers the nearest word, or else lists them all.</summary>
    public static string Suggest(string typed, IReadOnlyList<string> words) =>
        (Nearest(typed, words) ?? words.FirstOrDefault(word => BeginAlike(typed, word))) is { } meant
            ? $"Did you mean '{meant}'?"
            : $"Use one of: {string.Join(", ", words.Take(MostListed))}{(words.Count > MostListed ? ", .." : "")}.";

    private static bool BeginAlike(string typed, string word) =>
        Math.Min(typed.Length, word.Length) >= 3
        && (word.StartsWith(typed, StringComparison.OrdinalIgnoreCase) || typed.StartsWith(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>How many letters must be added, dropped, changed or swapped with a neighbour.</summary>
    private static int Edits(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
