using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>How the kernels are compiled.</summary>
internal static class Compile
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Optimised from the first call: unoptimised, every operation on lanes would be a method call.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
