using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>The length checks that make the kernels' pointer arithmetic safe.</summary>
internal static class Shape
{
    [MethodImpl(Compile.Inline)]
    public static void Require(ReadOnlySpan<double> span, int length, [CallerArgumentExpression(nameof(span))] string name = "")
    {
        if (span.Length < length || length < 0) Refuse(span.Length, 1, length, name);
    }

    [MethodImpl(Compile.Inline)]
    public static void Require(ReadOnlySpan<double> span, int rows, int columns, [CallerArgumentExpression(nameof(span))] string name = "")
    {
        if (span.Length < (long)rows * columns || (rows | columns) < 0) Refuse(span.Length, rows, columns, name);
    }

    private static void Refuse(int length, int rows, int columns, string name) =>
        throw new ArgumentException($"Expected {rows} × {columns} elements, but there are {length}.", name);
}
