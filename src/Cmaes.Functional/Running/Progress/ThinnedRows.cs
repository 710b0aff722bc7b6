namespace Cmaes.Functional;

/// <summary>
/// At most <paramref name="capacity"/> rows of a search of any length. The first and the latest always stay, and so do those on both sides of a
/// restart while they fill at most half. The rest are thinned to even steps of evaluations, which is the axis that a run is plotted over.
/// </summary>
internal sealed class ThinnedRows(int capacity, IEnumerable<RunHistoryRow> initial)
{
    private List<RunHistoryRow> rows = [.. initial];
    private long step = 1;
    private bool keepsRestarts = true;

    public IReadOnlyList<RunHistoryRow> Rows => rows;

    public RunHistoryRow? Latest => rows.Count > 0 ? rows[^1] : null;

    public void Add(RunHistoryRow row)
    {
        if (rows.Count >= 2 && !Stays(rows[^2], rows[^1], row))
        {
            rows.RemoveAt(rows.Count - 1);
        }

        rows.Add(row);
        while (rows.Count > capacity)
        {
            Thin();
        }
    }

    private void Thin()
    {
        keepsRestarts &= rows.Skip(1).Where((row, k) => row.Restarts != rows[k].Restarts).Count() * 4 <= capacity - 2;
        step *= 2;
        List<RunHistoryRow> kept = [rows[0]];
        for (var k = 1; k < rows.Count - 1; k++)
        {
            if (Stays(kept[^1], rows[k], rows[k + 1]))
            {
                kept.Add(rows[k]);
            }
        }

        rows = [.. kept, rows[^1]];
    }

    private bool Stays(RunHistoryRow before, RunHistoryRow row, RunHistoryRow after) =>
        row.Evaluations / step != before.Evaluations / step || (keepsRestarts && before.Restarts != after.Restarts);
}
