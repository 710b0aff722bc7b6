using System.Runtime.InteropServices;
using LanguageExt;

namespace Cmaes.Functional;

/// <summary>
/// The course of one search as a table of bounded size, for plots and spreadsheets. It collects the states that pass through
/// <see cref="Observing.Record{TState}(IEnumerable{TState}, RunHistory)"/>, or that it is given as a search's <c>progress</c>, and keeps none of
/// them alive. Another thread may read it meanwhile.
/// </summary>
public sealed class RunHistory : IProgress<State>
{
    private const int DefaultCapacity = 2000;
    private const int LeastCapacity = 8;

    private readonly Lock gate = new();
    private readonly int capacity;
    private readonly string[]? names;
    private readonly int[]? chosen;
    private readonly List<double> values = [];
    private ThinnedRows table;
    private HistoryLayout? layout;
    private long axesComputedAt;

    /// <summary>An empty history.</summary>
    /// <param name="names">A name for each variable of the search. Without them they are a space's own, or x0, x1 and so on.</param>
    /// <param name="variables">The zero-based variables to follow. Without them it follows all, or 100 evenly spaced ones if there are more.</param>
    /// <param name="capacity">The most rows to keep, at least 8. A longer search is thinned evenly.</param>
    /// <exception cref="ArgumentException">A name is null, an index is negative or repeated, or the capacity is too small.</exception>
    public RunHistory(IEnumerable<string>? names = null, IEnumerable<int>? variables = null, int capacity = DefaultCapacity)
    {
        this.capacity = Require.That(capacity, capacity >= LeastCapacity, Invariant($"at least {LeastCapacity}"));
        (this.names, chosen, table) = (names?.ToArray(), variables?.ToArray(), new(capacity, []));
        if (this.names?.Any(name => name is null) is true)
        {
            throw new ArgumentException("names holds null. Give a name for each variable.", nameof(names));
        }

        if (chosen is not null && chosen.Where(index => index >= 0).Distinct().Count() != chosen.Length)
        {
            throw new ArgumentException("variables holds a negative or repeated index. Give each zero-based index once.", nameof(variables));
        }
    }

    internal RunHistory(HistoryLayout? layout, IReadOnlyList<RunHistoryRow> rows)
    {
        (this.layout, capacity) = (layout, Math.Max(rows.Count, DefaultCapacity));
        table = new(capacity, rows);
    }

    private RunHistory(RunHistory original, HistoryLayout? layout, IEnumerable<RunHistoryRow> rows) =>
        (capacity, names, chosen, this.layout, table) = (original.capacity, original.names, original.chosen, layout, new(original.capacity, rows));

    /// <summary>A copy of the rows, oldest first. The first and the latest generation are always among them.</summary>
    public IReadOnlyList<RunHistoryRow> Rows => Contents().Rows;

    /// <summary>The zero-based variables that the rows follow; empty until a state has been added.</summary>
    public IReadOnlyList<int> Variables => layout?.Variables ?? [];

    /// <summary>The name of each of <see cref="Variables"/>.</summary>
    public IReadOnlyList<string> Names => layout?.Names ?? [];

    /// <summary>Whether the search seeks high values.</summary>
    public bool IsMaximizing => layout?.Maximizes ?? false;

    /// <summary>
    /// Reads a file that <see cref="SaveCsv"/> wrote, in this release or an earlier one. The history can be plotted, or recorded into further.
    /// </summary>
    /// <returns>The history, or an error that says what is wrong with the file. Its code is a <see cref="StorageFault"/>.</returns>
    public static Fin<RunHistory> LoadCsv(string path) => HistoryFile.Load(path);

    /// <summary>Adds the next state, for a loop of your own. Where a generation takes several rounds, its last state makes the row.</summary>
    /// <exception cref="ArgumentException">
    /// The state is behind the latest row or of another search, or the names or variables do not fit its dimension.
    /// </exception>
    public void Add(State state)
    {
        ArgumentNullException.ThrowIfNull(state);
        lock (gate)
        {
            var latest = table.Latest;
            layout = (layout ?? HistoryLayout.Of(state.Strategy, names, chosen)).Admitting(state, latest);
            if (state.Evaluations == latest?.Evaluations)
            {
                return;
            }

            values.AddRange(state.Tally.Latest.Value.AsSpan());
            if (state.Generation > (latest?.Generation ?? 0))
            {
                table.Add(RowMaker.Of(state, CollectionsMarshal.AsSpan(values), layout.Variables, AxisLengths(state, latest)));
                values.Clear();
            }
        }
    }

    /// <summary>A copy without the rows after a state, to record a search that goes on from an earlier checkpoint.</summary>
    public RunHistory UpTo(State state)
    {
        ArgumentNullException.ThrowIfNull(state);
        var (known, rows) = Contents();
        return new(this, known, rows.TakeWhile(row => row.Evaluations <= state.Evaluations));
    }

    /// <summary>Writes the table as CSV, which is the same in every culture.</summary>
    public void WriteCsv(TextWriter writer)
    {
        var (known, rows) = Contents();
        HistoryCsv.Write(Require.NotNull(writer), known, rows);
    }

    /// <summary>Writes the table as a CSV file in UTF-8. An old file is replaced only once the new one is complete.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void SaveCsv(string path) => HistoryFile.Save(this, path);

    void IProgress<State>.Report(State value) => Add(value);

    private (HistoryLayout? Layout, ValueList<RunHistoryRow> Rows) Contents()
    {
        lock (gate)
        {
            return (layout, new([.. table.Rows]));
        }
    }

    private Vec AxisLengths(State state, RunHistoryRow? latest)
    {
        if (RowMaker.AxisLengths(state.Distribution, state.Evaluations - axesComputedAt) is not { } fresh)
        {
            return latest?.Restarts == state.Restarts ? latest.AxisLengths : default;
        }

        axesComputedAt = state.Evaluations;
        return fresh;
    }
}
