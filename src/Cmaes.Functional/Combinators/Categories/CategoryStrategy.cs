using LanguageExt;

namespace Cmaes.Functional;

internal sealed record CategoryStrategy(Strategy Inner, ValueList<(int Index, int Count)> Counts) : Combinator(Inner)
{
    private readonly Uncompared<Func<Vec, IEnumerable<int>>?> unused;

    public override string Name => "WithCategories";

    public override Place Place => Place.Search;

    /// <summary>Gives the variables that have no effect under a point's categories. A run holds those too, and so has fewer to search.</summary>
    public Func<Vec, IEnumerable<int>>? Unused { get => unused.Value; init => unused = new(value); }

    /// <summary>Integer variables whose neighbouring values get runs of their own too, as a step in one may pay only once the others have followed.</summary>
    public ValueList<int> Coarse { get; init; }

    public override Domain Domain
    {
        get
        {
            var inner = Inner.Domain;
            var (lower, upper) = (inner.Lower.ToArray(), inner.Upper.ToArray());
            foreach (var (index, count) in Counts)
            {
                lower[index] = Math.Max(Math.Ceiling(lower[index]), 0);
                upper[index] = Math.Min(Math.Floor(upper[index]), count - 1);
            }

            return inner with { Lower = Vec.Own(lower), Upper = Vec.Own(upper), Integers = [.. inner.Integers, .. Counts.Select(one => one.Index)] };
        }
    }

    protected override Snapshot Settings => Snapshot.Empty
        .With("indices", Vec.From(Counts.Select(one => (double)one.Index)))
        .With("counts", Vec.From(Counts.Select(one => (double)one.Count)))
        .With("coarse", Vec.From(Coarse.Select(index => (double)index)));

    public override State Start(RandomKey random)
    {
        var menu = new Menu(this);
        var first = Branch.At(menu.FirstPoint(Setup.Mean, random.For("categories")), Setup.Sigma, menu, random.For("order"));
        return new CategoryState(this, random, menu, first);
    }

    public override Option<Strategy> Over(IReadOnlyList<int> variables) => default;

    public override Option<Vec> FeasibleNear(Vec point) => Holding(point, Setup.Sigma).FeasibleNear(point);

    /// <summary>The inner strategy from a point, with that point's categories and the variables that they leave unused fixed.</summary>
    public Strategy Holding(Vec point, double sigma, bool holdsCoarse = false)
    {
        var box = Inner.Domain;
        var (lower, upper) = (box.Lower.ToArray(), box.Upper.ToArray());
        var start = point.ToArray();
        foreach (var index in Counts.Select(one => one.Index).Concat(Unused?.Invoke(point) ?? []).Concat(holdsCoarse ? Coarse : []))
        {
            lower[index] = upper[index] = start[index] = box.Integers.Contains(index) ? Math.Round(point[index]) : point[index];
        }

        var handling = Inner.Layers().OfType<BoundedStrategy>().FirstOrDefault()?.Handling ?? BoundHandling.Transformation;
        return Inner.WithSetup(Setup with { Mean = Vec.Own(start), Sigma = sigma }).Within(Vec.Own(lower), Vec.Own(upper), handling);
    }
}
