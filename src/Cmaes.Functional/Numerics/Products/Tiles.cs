using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>The register tiles of every matrix product. Each element is one chain of multiply-adds in ascending k, whatever the tile.</summary>
[SkipLocalsInit]
internal static unsafe class Tiles<TV>
    where TV : unmanaged, ILanes<TV>
{
    public const int Height = 6;

    public static int Width
    {
        [MethodImpl(Compile.Inline)]
        get => TV.ManyRegisters ? 32 : 8;
    }

    /// <summary>The width of the next panel when this many columns are left. A narrow last panel would leave the multipliers idle.</summary>
    [MethodImpl(Compile.Inline)]
    public static int NextWidth(int left) => left <= Width ? left : TV.ManyRegisters && left <= 48 ? 24 : Width;

    [MethodImpl(Compile.Inline)]
    public static void Run<TAccess>(Panel* panel)
        where TAccess : struct, IAccess
    {
        if (!TV.ManyRegisters || panel->Columns <= 8) Run<N1, TAccess>(panel);
        else if (panel->Columns <= 16) Run<N2, TAccess>(panel);
        else if (panel->Columns <= 24) Run<N3, TAccess>(panel);
        else Run<N4, TAccess>(panel);
    }

    [MethodImpl(Compile.Hot)]
    private static void Run<TGroups, TAccess>(Panel* panel)
        where TGroups : unmanaged, ICount
        where TAccess : struct, IAccess
    {
        for (int i = 0, height; i < panel->Rows; i += height)
        {
            int left = panel->Rows - i;
            height = left <= Height ? left : left < 2 * Height ? (left + 1) / 2 : Height;
            switch (height)
            {
                case 6: Tile<N6, TGroups, TAccess>(panel, i); break;
                case 5: Tile<N5, TGroups, TAccess>(panel, i); break;
                case 4: Tile<N4, TGroups, TAccess>(panel, i); break;
                case 3: Tile<N3, TGroups, TAccess>(panel, i); break;
                case 2: Tile<N2, TGroups, TAccess>(panel, i); break;
                default: Tile<N1, TGroups, TAccess>(panel, i); break;
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void Tile<TRows, TGroups, TAccess>(Panel* panel, nint row)
        where TRows : unmanaged, ICount
        where TGroups : unmanaged, ICount
        where TAccess : struct, IAccess
    {
        TileRow<TV, TGroups> c0 = default, c1 = default, c2 = default, c3 = default, c4 = default, c5 = default, x = default;
        TV mask = Simd.First<TV>(panel->Columns & 7);
        if (panel->Initial != null)
        {
            nint step = panel->CRow;
            double* initial = panel->Initial + row * step;
            if (typeof(TAccess) == typeof(DistantRows) || typeof(TAccess) == typeof(SeparateRows))
            {
                for (int i = 0; i < sizeof(TRows); i++) PrefetchNext<TGroups>(initial + i * step);
            }
            TV beta = TV.All(panel->Beta);
            Load<TGroups, TAccess>(ref c0, initial, mask); c0.Set(beta, c0);
            if (sizeof(TRows) > 1) { Load<TGroups, TAccess>(ref c1, initial += step, mask); c1.Set(beta, c1); }
            if (sizeof(TRows) > 2) { Load<TGroups, TAccess>(ref c2, initial += step, mask); c2.Set(beta, c2); }
            if (sizeof(TRows) > 3) { Load<TGroups, TAccess>(ref c3, initial += step, mask); c3.Set(beta, c3); }
            if (sizeof(TRows) > 4) { Load<TGroups, TAccess>(ref c4, initial += step, mask); c4.Set(beta, c4); }
            if (sizeof(TRows) > 5) { Load<TGroups, TAccess>(ref c5, initial + step, mask); c5.Set(beta, c5); }
        }

        nint r1 = panel->ARow, r2 = 2 * r1, r3 = 3 * r1, r4 = 4 * r1, r5 = 5 * r1, aStep = panel->AStep, bStep = panel->BStep;
        double* a = panel->A + row * r1, b = panel->B;
        double** table = panel->Table;
        for (int k = panel->Depth; k > 0; k--)
        {
            if (typeof(TAccess) == typeof(SeparateRows) || typeof(TAccess) == typeof(RaggedSeparateRows)) b = *table++ + bStep;
            Load<TGroups, TAccess>(ref x, b, mask);
            if (typeof(TAccess) == typeof(DistantRows) || typeof(TAccess) == typeof(SeparateRows))
            {
                PrefetchNext<TGroups>(b);
            }
            c0.Add(TV.All(*a), x);
            if (sizeof(TRows) > 1) c1.Add(TV.All(a[r1]), x);
            if (sizeof(TRows) > 2) c2.Add(TV.All(a[r2]), x);
            if (sizeof(TRows) > 3) c3.Add(TV.All(a[r3]), x);
            if (sizeof(TRows) > 4) c4.Add(TV.All(a[r4]), x);
            if (sizeof(TRows) > 5) c5.Add(TV.All(a[r5]), x);
            a += aStep;
            b += bStep;
        }

        nint cRow = panel->CRow;
        double* c = panel->C + row * cRow;
        Store<TGroups, TAccess>(c0, c, mask);
        if (sizeof(TRows) > 1) Store<TGroups, TAccess>(c1, c += cRow, mask);
        if (sizeof(TRows) > 2) Store<TGroups, TAccess>(c2, c += cRow, mask);
        if (sizeof(TRows) > 3) Store<TGroups, TAccess>(c3, c += cRow, mask);
        if (sizeof(TRows) > 4) Store<TGroups, TAccess>(c4, c += cRow, mask);
        if (sizeof(TRows) > 5) Store<TGroups, TAccess>(c5, c + cRow, mask);
    }

    [MethodImpl(Compile.Inline)]
    private static void PrefetchNext<TGroups>(double* row)
        where TGroups : unmanaged, ICount
    {
        Simd.Prefetch(row + 39);
        if (sizeof(TGroups) > 1) { Simd.Prefetch(row + 47); Simd.Prefetch(row + 55); Simd.Prefetch(row + 63); }
    }

    [MethodImpl(Compile.Inline)]
    private static void Load<TGroups, TAccess>(ref TileRow<TV, TGroups> row, double* p, in TV mask)
        where TGroups : unmanaged, ICount
        where TAccess : struct, IAccess
    {
        if (typeof(TAccess) == typeof(RaggedRows) || typeof(TAccess) == typeof(RaggedSeparateRows)) row.Load(p, mask);
        else row.Load(p);
    }

    [MethodImpl(Compile.Inline)]
    private static void Store<TGroups, TAccess>(in TileRow<TV, TGroups> row, double* p, in TV mask)
        where TGroups : unmanaged, ICount
        where TAccess : struct, IAccess
    {
        if (typeof(TAccess) == typeof(RaggedRows) || typeof(TAccess) == typeof(RaggedSeparateRows)) row.Store(p, mask);
        else row.Store(p);
    }
}
