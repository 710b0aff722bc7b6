using FsCheck.Xunit;

namespace Cmaes.Properties.Support;

/// <summary>An FsCheck property that draws the same cases on every run, unless CMAES_FSCHECK_SEED names another seed.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class SeededPropertyAttribute : PropertyAttribute
{
    public SeededPropertyAttribute()
    {
        Replay = $"({Environment.GetEnvironmentVariable("CMAES_FSCHECK_SEED") ?? "1"},7046029254386353131)";
        QuietOnSuccess = true;
    }
}
