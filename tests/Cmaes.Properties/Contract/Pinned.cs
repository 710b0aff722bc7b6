using Cmaes.Properties.Support;

namespace Cmaes.Properties.Contract;

/// <summary>
/// The files that hold this release to earlier ones. CMAES_REGENERATE lists what a test run writes anew: digests, fixtures, or missing ones of both.
/// </summary>
internal static class Pinned
{
    public static string PathOf(params string[] parts) => Path.Combine([SharedData.Repository, "tests", "Cmaes.Properties", .. parts]);

    public static bool Regenerates(string kind) => (Environment.GetEnvironmentVariable("CMAES_REGENERATE") ?? "").Split(',').Contains(kind);
}
