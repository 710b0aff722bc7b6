using System.Collections;
using System.Text;
using LanguageExt;

namespace Cmaes.Functional;

/// <summary>One evaluation in a <see cref="TrialTable{T}"/>.</summary>
/// <typeparam name="T">What the objective takes.</typeparam>
public sealed class FinishedTrial<T>
{
    private readonly Space<T> space;

    internal FinishedTrial(Space<T> space, TrialRow row) => (this.space, Row) = (space, row);

    /// <summary>Its <see cref="TrialInfo.Number"/>.</summary>
    public long Number => Row.Number;

    /// <summary>What the objective was given. Each read runs the query again.</summary>
    /// <exception cref="InvalidOperationException">The space has more than 1,000 variables, so its points are not kept.</exception>
    public T Input => space.Decode(Point);

    /// <summary>The real value of each of the space's variables.</summary>
    /// <exception cref="InvalidOperationException">The space has more than 1,000 variables, so its points are not kept.</exception>
    public Vec Point => Row.Point.Count > 0
        ? Row.Point
        : throw new InvalidOperationException(Invariant($"A space of more than {TrialRecord.LongestPoint} variables keeps no trial's point. Read them from a journal."));

    /// <summary>What the objective returned; NaN if it failed.</summary>
    public double Value => Row.Outcome.Value;

    /// <summary>The values of the constraints: those that the objective returned, then the inequalities, then the equalities.</summary>
    public Vec Constraints => Row.Outcome.Constraints;

    /// <summary>How far it is from satisfying the constraints; 0 if it does.</summary>
    public double Violation => Row.Violation;

    /// <summary>Whether it satisfies every constraint.</summary>
    public bool IsFeasible => Violation == 0;

    /// <summary>Why it failed, if it did and that is known.</summary>
    public Option<string> Failure => Row.Outcome.Failure.AsOption();

    /// <summary>All that is known of the evaluation, with the values of further objectives.</summary>
    public Outcome Outcome => Row.Outcome;

    internal TrialRow Row { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"Trial {Number}: {Value}{(Row.Point.Count > 0 ? $" at {space.Layout.Describe(Row.Point)}" : "")}") +
        (IsFeasible ? "" : Invariant($", infeasible by {Violation}"));
}

/// <summary>Every trial of a search, by number. Query it with LINQ, or save it for a spreadsheet.</summary>
/// <typeparam name="T">What the objective takes.</typeparam>
public sealed class TrialTable<T> : IReadOnlyList<FinishedTrial<T>>
{
    private readonly Space<T> space;
    private readonly FinishedTrial<T>[] trials;

    internal TrialTable(Space<T> space, IEnumerable<TrialRow> rows) =>
        (this.space, trials) = (space, [.. rows.OrderBy(row => row.Number).Select(row => new FinishedTrial<T>(space, row))]);

    /// <summary>The number of trials.</summary>
    public int Count => trials.Length;

    /// <summary>The trial at a zero-based place.</summary>
    public FinishedTrial<T> this[int index] => trials[index];

    /// <summary>Writes a line for each trial, which is the same in every culture. A variable that does not exist in a trial has an empty cell.</summary>
    public void WriteCsv(TextWriter writer) => TrialCsv.Write(Require.NotNull(writer), space.Layout, [.. trials.Select(trial => trial.Row)]);

    /// <summary>Writes the table as a CSV file in UTF-8. An old file is replaced only once the new one is complete.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void SaveCsv(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        AtomicFile.Write(path, stream =>
        {
            // Without the byte order mark, Excel reads names in the system's code page.
            using var writer = new StreamWriter(stream, Encoding.UTF8, leaveOpen: true);
            WriteCsv(writer);
        });
    }

    /// <inheritdoc/>
    public IEnumerator<FinishedTrial<T>> GetEnumerator() => trials.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
