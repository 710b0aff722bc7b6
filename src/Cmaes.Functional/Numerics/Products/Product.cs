using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>The triangle that a product may skip.</summary>
internal enum Triangle
{
    None,

    /// <summary>Only the upper triangle of C is wanted; elements below it may be overwritten.</summary>
    UpperResult,

    /// <summary>B holds zeros below its diagonal.</summary>
    UpperFactor,
}

/// <summary>C = Beta·Initial + A·B, cut into blocks that fit the caches and into panels for <see cref="Tiles{TV}"/>.</summary>
[SkipLocalsInit]
internal static unsafe class Product<TV>
    where TV : unmanaged, ILanes<TV>
{
    private const int BlockRows = 240;

    // Multiply-adds from which a second thread pays.
    private const long ParallelWork = 2_000_000;

    private static int BlockDepth => TV.ManyRegisters ? 128 : 256;

    /// <summary>Computes the product that <paramref name="whole"/> describes, which may have any width.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Run(Panel* whole, Triangle triangle = Triangle.None, int threads = 1)
    {
        if (threads > 1 && (long)whole->Rows * whole->Columns * whole->Depth >= ParallelWork) InParallel(whole, triangle, threads);
        else Columns(whole, triangle, 0, whole->Columns);
    }

    /// <summary>The same without blocking or copying, for operands that the caller keeps in the cache.</summary>
    [MethodImpl(Compile.Inline)]
    public static void RunInCache(Panel* whole) => Block(whole, Triangle.None, 0, 0, 0, whole->Columns, null, distant: false);

    private static void InParallel(Panel* whole, Triangle triangle, int threads)
    {
        int parts = Math.Min(threads, (whole->Columns + 31) / 32);
        Parallel.For(0, parts, part => Columns(whole, triangle, Boundary(part), Boundary(part + 1)));

        // Equal areas, of a rectangle or of a triangle.
        int Boundary(int part)
        {
            double share = (double)part / parts;
            bool triangular = triangle != Triangle.None && whole->Columns <= Math.Max(whole->Rows, whole->Depth);
            return part == parts ? whole->Columns : (int)(whole->Columns * (triangular ? Math.Sqrt(share) : share)) & ~7;
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void Columns(Panel* whole, Triangle triangle, int from, int to)
    {
        bool small = (long)whole->Depth * whole->Columns <= 12_000 && (long)whole->Depth * whole->Rows <= 30_000;
        if (small) Block(whole, triangle, 0, 0, from, to, null, distant: false);
        else Blocked(whole, triangle, from, to);
    }

    [MethodImpl(Compile.Hot)]
    private static void Blocked(Panel* whole, Triangle triangle, int from, int to)
    {
        // With few rows each element of B is used too few times to repay copying it.
        bool pack = whole->Rows > 36;
        int blocks = (whole->Depth + BlockDepth - 1) / BlockDepth;
        int depth = pack ? (whole->Depth + blocks - 1) / blocks : 48;
        bool packA = pack && whole->AStep != 1;
        using var scratch = new Scratch(BlockDepth * (Tiles<TV>.Width + (packA ? BlockRows : 0)));
        double* packedB = scratch.Start, packedA = packedB + BlockDepth * Tiles<TV>.Width;
        for (int i = 0; i < whole->Rows; i += BlockRows)
        {
            for (int k = 0; k < whole->Depth; k += depth)
            {
                Panel block = *whole;
                block.Rows = Math.Min(BlockRows, whole->Rows - i);
                block.Depth = Math.Min(depth, whole->Depth - k);
                block.A += i * block.ARow + k * block.AStep;
                block.B += k * block.BStep;
                block.C += i * block.CRow;
                if (k > 0) { block.Initial = block.C; block.Beta = 1; }
                else if (block.Initial != null) block.Initial += i * block.CRow;
                if (packA)
                {
                    Transposition<TV>.Copy(block.A, block.AStep, packedA, block.Depth, block.Depth, block.Rows);
                    block.A = packedA;
                    (block.ARow, block.AStep) = (block.Depth, 1);
                }
                Block(&block, triangle, i, k, from, to, pack ? packedB : null, distant: true);
            }
        }
    }

    // The block begins at row firstRow and depth firstDepth of the whole product.
    [MethodImpl(Compile.Hot)]
    private static void Block(Panel* block, Triangle triangle, int firstRow, int firstDepth, int from, int to, double* packed, bool distant)
    {
        Panel panel = *block;
        for (int j = from; j < to; j += panel.Columns)
        {
            panel.Columns = Tiles<TV>.NextWidth(to - j);
            if (triangle == Triangle.UpperResult) panel.Rows = Math.Min(block->Rows, j + panel.Columns - firstRow);
            if (triangle == Triangle.UpperFactor) panel.Depth = Math.Min(block->Depth, j + panel.Columns - firstDepth);
            if (panel.Rows <= 0 || (panel.Depth <= 0 && firstDepth > 0)) continue;
            panel.B = block->B + j;
            panel.C = block->C + j;
            panel.Initial = block->Initial == null ? null : block->Initial + j;
            if (packed != null)
            {
                Pack(panel.B, block->BStep, panel.Depth, panel.Columns, packed);
                panel.B = packed;
                panel.BStep = Tiles<TV>.Width;
            }
            if (panel.Columns % 8 != 0) Tiles<TV>.Run<RaggedRows>(&panel);
            else if (distant && packed == null) Tiles<TV>.Run<DistantRows>(&panel);
            else Tiles<TV>.Run<NearRows>(&panel);
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void Pack(double* b, nint step, int depth, int columns, double* packed)
    {
        for (int k = 0; k < depth; k++, b += step, packed += Tiles<TV>.Width)
        {
            Elementwise<TV>.Copy(b, packed, columns);
        }
    }
}
