namespace Cmaes.Properties.Support;

/// <summary>The checkout, and the reference data that may lie beside it.</summary>
internal static class SharedData
{
    public static string Repository { get; } = FindRepository(new(AppContext.BaseDirectory));

    public static string Nist { get; } = Path.GetFullPath(Path.Combine(Repository, "..", "shared", "data", "nist-strd"));

    public static bool InCi => Environment.GetEnvironmentVariable("CI") == "true";

    private static string FindRepository(DirectoryInfo? folder) =>
        folder is null ? throw new DirectoryNotFoundException("The tests must run from inside the checkout.")
        : File.Exists(Path.Combine(folder.FullName, "Cmaes.sln")) ? folder.FullName
        : FindRepository(folder.Parent);
}

/// <summary>A theory that reads NIST's datasets. It is skipped where they are missing, except in CI, where it then fails.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class NistTheoryAttribute : TheoryAttribute
{
    public NistTheoryAttribute() =>
        Skip = Directory.Exists(SharedData.Nist) || SharedData.InCi ? null : "NIST's datasets are not in ../shared/data/nist-strd.";
}
