namespace Cmaes.Functional;

/// <summary>Gives the points of one part of a study their places, by name, in a space that may have changed.</summary>
internal sealed class Carrier
{
    private readonly Variable[] old;
    private readonly Layout layout;
    private readonly Dictionary<string, int> places;

    // For trials that lay outside the space when a variable was added: the value that all others were then given, or NaN if there is no such.
    private readonly Dictionary<string, (Variable Variable, double Value)> assumed;

    /// <exception cref="StorageException">The space lacks one of the part's variables.</exception>
    public Carrier(StudyPart part, IEnumerable<StudyPart> later, Layout layout)
    {
        (old, this.layout) = (part.Variables, layout);
        if (old.FirstOrDefault(variable => layout.PlaceOf(variable.Name) is null) is { } lost)
        {
            throw new StorageException(
                StorageFault.OtherSearch,
                $"Its trials depend on '{lost.Name}', which the space no longer has. " +
                "Keep that variable, with equal bounds or a single choice to fix it, or use another file.");
        }

        places = old.Index().ToDictionary(variable => variable.Item.Name, variable => variable.Index);
        var added = from next in later
                    where next.Handover is not null
                    from variable in next.Variables.Index()
                    select (Variable: variable.Item, Place: variable.Index, Handover: next.Handover!);
        assumed = added.ExceptBy(places.Keys, first => first.Variable.Name)
            .ToDictionary(first => first.Variable.Name, first => (first.Variable, Common(first.Handover, first.Place)));
    }

    /// <summary>Whether the space has variables that the part lacks.</summary>
    public bool Completes => layout.Dimension > old.Length;

    /// <summary>The entry's point in the space; null if it lies outside, or if it was evaluated and one of its variables has come or gone there.</summary>
    public Vec? Carried(JournalEntry entry)
    {
        var isInside = entry.Point.Count == old.Length;
        var absent = Enumerable.Range(0, old.Length).ToHashSet();
        var carried = layout.Fill((place, met) =>
        {
            var value = isInside ? ValueOf(place, met, entry.Point) : null;
            isInside = value is not null;
            absent.Remove(places.GetValueOrDefault(met.Name, -1));
            return value ?? met.Lower;
        });
        return isInside && (!entry.IsEvaluation || absent.SetEquals(entry.Absent)) ? carried : null as Vec?;
    }

    private static double Common(Handover handover, int place) =>
        handover.Completed.Select(trial => trial.Point[place]).Distinct().ToArray() is [var only] ? only : double.NaN;

    // Between two lists only the very same label counts. A number may also move between a list and a range.
    private static double Translated(Variable old, Variable met, double value) => (old.Options.Count, met.Options.Count) switch
    {
        (0, 0) when met.Kind == VariableKind.Periodic && met.Upper - met.Lower != old.Upper - old.Lower =>
            value >= met.Lower && value < met.Upper ? value : double.NaN,
        (0, 0) => value,
        ( > 0, _) when old.Admitted(value) is null => double.NaN,
        ( > 0, > 0) => met.IndexOf(old.Format(value)),
        _ => met.Read(old.Format(value)),
    };

    /// <summary>A new variable takes its guess, or else its start.</summary>
    private double? ValueOf(int place, Variable met, Vec point) =>
        places.TryGetValue(met.Name, out var at) ? met.Admitted(Translated(old[at], met, point[at]))
        : assumed.TryGetValue(met.Name, out var first) ? met.Admitted(Translated(first.Variable, met, first.Value))
        : met.Admitted(met.Guess ?? double.NaN) ?? layout.Axes[place].Value(met, layout.Start[place]);
}
