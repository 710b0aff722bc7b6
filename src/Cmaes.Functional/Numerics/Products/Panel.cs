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
internal interface IAccess
{
    /// <summary>The last group of columns is incomplete.</summary>
    static abstract bool Ragged { get; }

    /// <summary>B comes from beyond the nearest caches, so the columns to the right are prefetched.</summary>
    static abstract bool Distant { get; }

    static abstract bool Separate { get; }
}

internal readonly struct NearRows : IAccess { public static bool Ragged => false; public static bool Distant => false; public static bool Separate => false; }

internal readonly struct DistantRows : IAccess { public static bool Ragged => false; public static bool Distant => true; public static bool Separate => false; }

internal readonly struct RaggedRows : IAccess { public static bool Ragged => true; public static bool Distant => false; public static bool Separate => false; }

internal readonly struct SeparateRows : IAccess { public static bool Ragged => false; public static bool Distant => true; public static bool Separate => true; }

internal readonly struct RaggedSeparateRows : IAccess { public static bool Ragged => true; public static bool Distant => false; public static bool Separate => true; }
