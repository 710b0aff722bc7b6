namespace Cmaes.Functional;

/// <summary>What one of a study's journals says of its space.</summary>
/// <param name="Variables">The variables.</param>
/// <param name="IsStreamed">Whether its search streams.</param>
/// <param name="Handover">What it took over from the earlier parts; null if that is not recorded.</param>
internal sealed record StudyPart(Variable[] Variables, bool IsStreamed, Handover? Handover)
{
    /// <summary>Null for a file that holds nothing yet.</summary>
    /// <exception cref="StorageException">The journal is not of a space, or is damaged.</exception>
    public static StudyPart? Read(string path)
    {
        if (HeaderOf(path) is not { } header)
        {
            return null;
        }

        try
        {
            var variables = VariablesOf(header);
            return new(variables, header.IsStreamed, header.Notes is { } notes ? Handover.Restore(notes, variables.Length) : null);
        }
        catch (InvalidDataException damage)
        {
            throw new StorageException(StorageFault.Corrupt, $"Its list of variables is damaged. {damage.Message}", damage);
        }
    }

    public static JournalHeader? HeaderOf(string path)
    {
        using var file = JournalReader.Open(path);
        return JournalReader.Header(file).Header;
    }

    private static Variable[] VariablesOf(JournalHeader header)
    {
        for (var layer = header.Search.GetChild("strategy"); layer.Has("inner"); layer = layer.GetChild("inner"))
        {
            if (layer.GetText("description").EndsWith(".Space", StringComparison.Ordinal))
            {
                return [.. layer.GetChild("settings").GetList(SpaceStrategy.VariablesField).Select(Variable.Restore)];
            }
        }

        throw new StorageException(StorageFault.OtherSearch, "It is of a search over plain vectors, so its variables have no names. Use another file.");
    }
}
