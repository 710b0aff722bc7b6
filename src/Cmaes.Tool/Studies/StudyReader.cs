namespace Cmaes.Tool;

/// <summary>Checks a study file's keys, and names the line of the first mistake.</summary>
internal static class StudyReader
{
    public const int Version = 1;

    private const int UsualFront = 10;

    private static readonly string[] Keys =
    [
        "version", "budget", "workers", "seed", "noisy", "goal", "target", "constraints", "variables", "objectives", "front", "reference",
        .. StudyProgram.Keys,
    ];

    public static StudyFile Read(string path)
    {
        var file = new TomlFile(path).Read();

        // A later version may have keys that this one would call mistakes.
        if (file["version"] is { } version && version.Whole(1, long.MaxValue) > Version)
        {
            throw version.Mistake($"The study is of version {version.Value}, and this tool reads up to {Version}. Update the tool.");
        }

        file.Allow(Keys);
        var variables = Entries(
            file["variables"]
                ?? throw new Refusal($"{path} has no variables. Add a line [variables], and below it lines like x = {{ real = [0, 1] }}."),
            Limits.Variables);
        var objectives = file["objectives"] is { } table ? Entries(table, Limits.Objectives) : [];
        var constraints = Constraints(file["constraints"]);
        RequireNames([.. variables, .. objectives, .. constraints]);

        var space = Space.All(variables.Select(VariableReader.Read));
        var budget = file["budget"]
            ?? throw new Refusal($"{path} has no budget. Add a line like budget = 100 at its top: the most evaluations.");
        return new()
        {
            Path = path,
            Space = constraints.Length == 0 ? space : space.SubjectToOutcomes(constraints.Length),
            Objectives = Aims(file, objectives, [.. variables, .. constraints]),
            Constraints = [.. constraints.Select(constraint => constraint.Key)],
            Budget = budget.Whole(1, long.MaxValue),
            Seed = file["seed"]?.Whole(long.MinValue, long.MaxValue) ?? 0,
            Workers = (int)(file["workers"]?.Whole(1, Limits.Workers) ?? 1),
            IsNoisy = file["noisy"]?.Flag ?? false,
            Target = file["target"]?.Number,
            Front = Front(file, objectives.Length),
            Program = StudyProgram.Read(file),
        };
    }

    /// <summary>The name, with as many underscores before it as it takes to differ from the others.</summary>
    public static string Free(string name, IEnumerable<string> taken) => taken.Contains(name) ? Free($"_{name}", taken) : name;

    private static Setting[] Entries(Setting table, int most)
    {
        Setting[] entries = [.. table.Table.Values];
        if (Array.Find(entries, entry => IsMisplaced(entry, table)) is { } misplaced)
        {
            throw misplaced.Mistake(
                $"'{misplaced.Key}' stands below [{table.Key}], and so counts as one of them. Move it to the top of the file.");
        }

        return entries.Length >= 1 && entries.Length <= most
            ? entries
            : throw table.Mistake($"There are {entries.Length} {table.Key}. Give from 1 to {most}.");
    }

    private static bool IsMisplaced(Setting entry, Setting table) =>
        Keys.Contains(entry.Key)
        && entry.Value is not IDictionary<string, Setting>
        && (table.Key == "variables" || entry.Value is not string || entry.Key == "goal");

    private static Setting[] Constraints(Setting? list)
    {
        var names = list?.List("""["stress", "sag"]""") ?? [];
        return names.Length <= Limits.Constraints
            ? [.. names.Select(name => name with { Key = name.Text })]
            : throw list!.Mistake($"There are {names.Length} constraints. Give at most {Limits.Constraints}.");
    }

    private static void RequireNames(Setting[] named)
    {
        const int LongestName = 200;
        var seen = new HashSet<string>();
        foreach (var setting in named)
        {
            var name = setting.Key;
            var hasOddLetter = name.Any(letter => char.IsControl(letter) || letter is '{' or '}');
            if (name.Length is 0 or > LongestName || name != name.Trim() || hasOddLetter)
            {
                throw setting.Mistake(
                    $"{Refusal.Quote(name)} cannot be a name. Use 1 to {LongestName} letters, without braces, line ends or spaces around them.");
            }

            if (!seen.Add(name))
            {
                throw setting.Mistake($"The name {Refusal.Quote(name)} is given twice. Rename one, as each has a column in a sheet.");
            }
        }
    }

    private static Aim[] Aims(Setting file, Setting[] objectives, Setting[] others)
    {
        if (objectives.Length == 0)
        {
            return [new(Free("value", others.Select(other => other.Key)), file["goal"] is { } only && IsMaximized(only))];
        }

        if (file["goal"] is { } goal)
        {
            throw goal.Mistake("[objectives] gives each objective its goal. Remove 'goal'.");
        }

        if (objectives.Length > 1 && file["target"] is { } target)
        {
            throw target.Mistake("Several objectives have no single target. Remove 'target'.");
        }

        return [.. objectives.Select(objective => new Aim(objective.Key, IsMaximized(objective)))];
    }

    private static FrontShape? Front(Setting file, int objectives)
    {
        if (objectives < 2)
        {
            return (file["front"] ?? file["reference"]) is { } idle
                ? throw idle.Mistake($"'{idle.Key}' is for several objectives. Name those under [objectives], or remove it.")
                : null;
        }

        var reference = file["reference"]?.List("[500, 20]");
        return reference is null || reference.Length == objectives
            ? new((int)(file["front"]?.Whole(1, Limits.Front) ?? UsualFront), Vec.From((reference ?? []).Select(worst => worst.Number)))
            : throw file["reference"]!.Wrong("one number for each objective");
    }

    private static bool IsMaximized(Setting goal) =>
        (goal with { Value = goal.Text.Replace("ise", "ize", StringComparison.Ordinal) }).Word("minimize", "maximize") == "maximize";
}
