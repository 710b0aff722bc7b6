namespace Cmaes.Functional;

/// <summary>What one of a study's journals says of its space.</summary>
/// <param name="Variables">The variables.</param>
/// <param name="Assumed">Each variable's value in earlier trials that did not have it; empty if that is not recorded.</param>
/// <param name="Retries">Whether the failed trials of the earlier parts wait again from here on.</param>
internal sealed record StudyPart(Variable[] Variables, Vec Assumed, bool Retries)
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
            return header.Notes is { } notes
                ? new(variables, notes.GetVec(SpaceStrategy.AssumedField, variables.Length), notes.GetFlag(SpaceStrategy.RetriesField))
                : new(variables, default, Retries: false);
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
