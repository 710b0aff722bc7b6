using System.Globalization;

namespace Cmaes.Tool;

/// <summary>What a sheet has to tell a search. All rows are checked before any is told.</summary>
internal sealed class Telling
{
    private const int MostFaultsShown = 20;

    /// <summary>Two rows without a number are one measurement if they agree this closely, as a spreadsheet saves no more.</summary>
    private const double Alike = 1e-8;

    private readonly StudyFile study;
    private readonly TrialSheet sheet;
    private readonly RowReader reader;
    private readonly Dictionary<long, Vec> waiting;
    private readonly Dictionary<long, Outcome> told;
    private readonly long nextNumber;
    private readonly List<Action<TrialLog>> steps = [];
    private readonly HashSet<long> numbersMet = [];
    private readonly List<(Vec Point, Outcome Outcome)> unasked = [];

    /// <param name="ignoresNumbers">Whether the sheet's trial numbers are those of another search.</param>
    /// <exception cref="Refusal">Some rows cannot be told. It lists them.</exception>
    public Telling(StudyFile study, TrialSheet sheet, Trials trials, char? decimalMark, bool ignoresNumbers)
    {
        (this.study, this.sheet) = (study, sheet);
        reader = new(study, sheet, decimalMark);
        waiting = trials.UnderWay.ToDictionary(trial => trial.Number, trial => trial.Point);
        told = study.ReadOutcomes();
        nextNumber = trials.NextNumber;

        string[] faults = [.. sheet.Rows.Select(row => FaultIn(row, ignoresNumbers)).OfType<string>().Take(MostFaultsShown + 1)];
        if (faults.Length > 0)
        {
            var more = faults.Length > MostFaultsShown ? "There are more. " : "";
            throw new Refusal($"{string.Join('\n', faults.Take(MostFaultsShown))}\n{more}Nothing was told.");
        }

        AddUnasked();
    }

    /// <summary>The waiting trials that get their outcome.</summary>
    public int Answered { get; private set; }

    /// <summary>Those of them that were measured at other settings than asked.</summary>
    public int Changed { get; private set; }

    public int Added { get; private set; }

    public int Skipped { get; private set; }

    public int Repeated { get; private set; }

    public int Empty { get; private set; }

    public void WriteTo(TrialLog log, CancellationToken token)
    {
        foreach (var step in steps)
        {
            if (token.IsCancellationRequested)
            {
                throw new Refusal("Interrupted. Tell the sheet again for the rest.", ExitCode.Interrupted);
            }

            step(log);
        }
    }

    /// <summary>Whether a number is the told one, perhaps saved again with as few as three digits.</summary>
    private static bool IsRounded(double number, double told)
    {
        var invariant = CultureInfo.InvariantCulture;
        double Rounded(int digits) => double.Parse(told.ToString($"G{digits}", invariant), invariant);
        return number.Equals(told) || Enumerable.Range(3, 14).Any(digits => Rounded(digits) == number);
    }

    private static bool IsAlike(double a, double b) => a.Equals(b) || (double.IsFinite(a) && Math.Abs(a - b) <= Alike * Math.Abs(a));

    private string? FaultIn(Row row, bool ignoresNumbers)
    {
        try
        {
            sheet.RequireWhole(row);
            Take(row, ignoresNumbers || reader.IsEmpty(row) ? null : reader.Number(row));
            return null;
        }
        catch (Refusal fault)
        {
            return fault.Message;
        }
    }

    private void Take(Row row, long? number)
    {
        if (number >= nextNumber)
        {
            throw sheet.Fault(row, sheet.NumberColumn, $"Trial {number} was never asked for. Clear the cell, or add --earlier if the sheet is of another search.");
        }

        if (reader.IsSkipped(row))
        {
            Skip(number);
        }
        else if (reader.Outcome(row) is not { } outcome)
        {
            Empty++;
        }
        else if (number is not { } trial)
        {
            unasked.Add((reader.Point(row, null), outcome));
        }
        else
        {
            Answer(row, trial, outcome);
        }
    }

    private void Skip(long? number)
    {
        if (number is { } trial && waiting.Remove(trial))
        {
            steps.Add(log => log.Withdraw(trial));
            Skipped++;
        }
    }

    private void Answer(Row row, long number, Outcome outcome)
    {
        numbersMet.Add(number);
        if (waiting.TryGetValue(number, out var asked))
        {
            var point = reader.Point(row, asked);
            steps.Add(log => log.Tell(number, outcome, point));
            waiting.Remove(number);
            told[number] = outcome;
            Answered++;
            Changed += point == asked ? 0 : 1;
        }
        else if (told.TryGetValue(number, out var before))
        {
            RequireSame(row, number, study.NumbersOf(outcome), study.NumbersOf(before));
            Repeated++;
        }
        else
        {
            // It was skipped, or asked for before the study was edited. The measurement is good all the same.
            unasked.Add((reader.Point(row, null), outcome));
            told[number] = outcome;
        }
    }

    private void RequireSame(Row row, long number, double[] now, double[] before)
    {
        var bothFailed = now.Any(double.IsNaN) && before.Any(double.IsNaN);
        var differing = Enumerable.Range(0, now.Length).FirstOrDefault(k => !IsRounded(now[k], before[k]), -1);
        if (differing >= 0 && !bothFailed)
        {
            var earlier = double.IsNaN(before[differing]) ? "as failed" : $"the value {before[differing]}";
            throw sheet.Fault(
                row,
                sheet.MeasuredColumns[differing],
                $"Trial {number} was already told {earlier}. Put that back, or clear the trial's number to add this as a further measurement.");
        }
    }

    /// <summary>
    /// Each finished trial stands for one such row at most, so repeats within a sheet count and a sheet told twice does not.
    /// </summary>
    private void AddUnasked()
    {
        var others = unasked.Count == 0 ? [] : study.ReadTrials().Where(trial => !numbersMet.Contains(trial.Number));
        var known = new LinkedList<double[]>(others.Select(trial => Whole(trial.Point, trial.Outcome)));
        foreach (var (point, outcome) in unasked)
        {
            var whole = Whole(point, outcome);
            var match = known.First;
            while (match is not null && !whole.AsSpan().SequenceEqual(match.Value, EqualityComparer<double>.Create(IsAlike)))
            {
                match = match.Next;
            }

            if (match is null)
            {
                steps.Add(log => log.Add(point, outcome));
                Added++;
            }
            else
            {
                known.Remove(match);
                Repeated++;
            }
        }
    }

    private double[] Whole(Vec point, Outcome outcome) => [.. study.NumbersOf(outcome), .. point];
}
