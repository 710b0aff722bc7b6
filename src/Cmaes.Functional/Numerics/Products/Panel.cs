namespace Cmaes.Functional.Numerics;

/// <summary>A strip of C = Beta·Initial + A·B that is one register tile wide.</summary>
internal unsafe struct Panel
{
    public int Rows, Columns, Depth;

    /// <summary>Element (i, k) is A[i·ARow + k·AStep].</summary>
    public double* A;
    public nint ARow, AStep;

    /// <summary>Row k starts at B + k·BStep, or at Table[k] + BStep where the rows are separate arrays.</summary>
    public double* B;
    public double** Table;
    public nint BStep;

    /// <summary>Initial is laid out like C; null stands for zero.</summary>
    public double* C, Initial;
    public nint CRow;
    public double Beta;
}

/// <summary>How a tile reads B.</summary>
internal interface IAccess;

/// <summary>Whole groups of columns, from the nearest caches.</summary>
internal readonly struct NearRows : IAccess;

/// <summary>Whole groups from further away, so the columns to the right are prefetched.</summary>
internal readonly struct DistantRows : IAccess;

/// <summary>The last group of columns is incomplete.</summary>
internal readonly struct RaggedRows : IAccess;

/// <summary>Like <see cref="DistantRows"/>, through the panel's table.</summary>
internal readonly struct SeparateRows : IAccess;

/// <summary>Like <see cref="RaggedRows"/>, through the panel's table.</summary>
internal readonly struct RaggedSeparateRows : IAccess;
