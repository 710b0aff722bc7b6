using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>One to four groups of lanes that stay in registers: a row of a register tile.</summary>
internal unsafe struct TileRow<TV, TGroups>
    where TV : unmanaged, ILanes<TV>
    where TGroups : unmanaged, ICount
{
    public TV V0, V1, V2, V3;

    [MethodImpl(Compile.Inline)]
    public void Load(double* p)
    {
        V0 = TV.Load(p);
        if (sizeof(TGroups) > 1) V1 = TV.Load(p + 8);
        if (sizeof(TGroups) > 2) V2 = TV.Load(p + 16);
        if (sizeof(TGroups) > 3) V3 = TV.Load(p + 24);
    }

    /// <summary>Loads with the last group masked.</summary>
    [MethodImpl(Compile.Inline)]
    public void Load(double* p, TV mask)
    {
        if (sizeof(TGroups) == 1) V0 = TV.Load(p, mask); else V0 = TV.Load(p);
        if (sizeof(TGroups) == 2) V1 = TV.Load(p + 8, mask); else if (sizeof(TGroups) > 2) V1 = TV.Load(p + 8);
        if (sizeof(TGroups) == 3) V2 = TV.Load(p + 16, mask); else if (sizeof(TGroups) > 3) V2 = TV.Load(p + 16);
        if (sizeof(TGroups) == 4) V3 = TV.Load(p + 24, mask);
    }

    [MethodImpl(Compile.Inline)]
    public readonly void Store(double* p)
    {
        TV.Store(p, V0);
        if (sizeof(TGroups) > 1) TV.Store(p + 8, V1);
        if (sizeof(TGroups) > 2) TV.Store(p + 16, V2);
        if (sizeof(TGroups) > 3) TV.Store(p + 24, V3);
    }

    /// <summary>Stores with the last group masked.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly void Store(double* p, TV mask)
    {
        if (sizeof(TGroups) == 1) TV.Store(p, V0, mask); else TV.Store(p, V0);
        if (sizeof(TGroups) == 2) TV.Store(p + 8, V1, mask); else if (sizeof(TGroups) > 2) TV.Store(p + 8, V1);
        if (sizeof(TGroups) == 3) TV.Store(p + 16, V2, mask); else if (sizeof(TGroups) > 3) TV.Store(p + 16, V2);
        if (sizeof(TGroups) == 4) TV.Store(p + 24, V3, mask);
    }

    /// <summary>this = a·x.</summary>
    [MethodImpl(Compile.Inline)]
    public void Set(TV a, in TileRow<TV, TGroups> x)
    {
        V0 = a * x.V0;
        if (sizeof(TGroups) > 1) V1 = a * x.V1;
        if (sizeof(TGroups) > 2) V2 = a * x.V2;
        if (sizeof(TGroups) > 3) V3 = a * x.V3;
    }

    /// <summary>this += a·x.</summary>
    [MethodImpl(Compile.Inline)]
    public void Add(TV a, in TileRow<TV, TGroups> x)
    {
        V0 = TV.Fma(a, x.V0, V0);
        if (sizeof(TGroups) > 1) V1 = TV.Fma(a, x.V1, V1);
        if (sizeof(TGroups) > 2) V2 = TV.Fma(a, x.V2, V2);
        if (sizeof(TGroups) > 3) V3 = TV.Fma(a, x.V3, V3);
    }

    /// <summary>this += a·x, for x in memory.</summary>
    [MethodImpl(Compile.Inline)]
    public void Add(TV a, double* x)
    {
        V0 = TV.Fma(a, TV.Load(x), V0);
        if (sizeof(TGroups) > 1) V1 = TV.Fma(a, TV.Load(x + 8), V1);
        if (sizeof(TGroups) > 2) V2 = TV.Fma(a, TV.Load(x + 16), V2);
        if (sizeof(TGroups) > 3) V3 = TV.Fma(a, TV.Load(x + 24), V3);
    }

    /// <summary>this −= a·x.</summary>
    [MethodImpl(Compile.Inline)]
    public void Subtract(TV a, in TileRow<TV, TGroups> x)
    {
        V0 = TV.Fnma(a, x.V0, V0);
        if (sizeof(TGroups) > 1) V1 = TV.Fnma(a, x.V1, V1);
        if (sizeof(TGroups) > 2) V2 = TV.Fnma(a, x.V2, V2);
        if (sizeof(TGroups) > 3) V3 = TV.Fnma(a, x.V3, V3);
    }

    /// <summary>Adds each group's sum to one element of p.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly void AddSumsTo(double* p)
    {
        p[0] += TV.Sum(V0);
        if (sizeof(TGroups) > 1) p[1] += TV.Sum(V1);
        if (sizeof(TGroups) > 2) p[2] += TV.Sum(V2);
        if (sizeof(TGroups) > 3) p[3] += TV.Sum(V3);
    }
}
