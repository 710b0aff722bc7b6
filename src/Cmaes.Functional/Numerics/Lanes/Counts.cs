using System.Runtime.InteropServices;

namespace Cmaes.Functional.Numerics;

/// <summary>
/// A number that is the size of its type. The JIT folds <c>sizeof</c> as it reads a method, so the unused
/// part of a register tile costs neither code nor compile time.
/// </summary>
internal interface ICount;

[StructLayout(LayoutKind.Sequential, Size = 1)]
internal readonly struct N1 : ICount;

[StructLayout(LayoutKind.Sequential, Size = 2)]
internal readonly struct N2 : ICount;

[StructLayout(LayoutKind.Sequential, Size = 3)]
internal readonly struct N3 : ICount;

[StructLayout(LayoutKind.Sequential, Size = 4)]
internal readonly struct N4 : ICount;

[StructLayout(LayoutKind.Sequential, Size = 5)]
internal readonly struct N5 : ICount;

[StructLayout(LayoutKind.Sequential, Size = 6)]
internal readonly struct N6 : ICount;
