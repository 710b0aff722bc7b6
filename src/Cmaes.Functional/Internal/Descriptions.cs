namespace Cmaes.Functional;

/// <summary>Named values as text for people.</summary>
internal static class Descriptions
{
    public const int MostListed = 20;

    /// <summary>Such as "rate = 0.01, metal = brass". The end of a long list is left out.</summary>
    public static string Of(IEnumerable<(Variable Variable, double Value)> values)
    {
        string[] listed = [.. values.Take(MostListed + 1).Select(named => $"{named.Variable.Name} = {named.Variable.Format(named.Value)}")];
        return string.Join(", ", listed.Length > MostListed ? [.. listed[..MostListed], "..."] : listed);
    }
}
