namespace Cmaes.Functional;

/// <summary>All categories of all variables in one list, so that a change of category is one number, and what else a search's branches share.</summary>
internal sealed class Menu
{
    private readonly int[] variables;
    private readonly int categories;
    private readonly int[] free;
    private readonly HashSet<int> whole;
    private readonly ValueList<int> coarse;
    private readonly Func<Vec, IEnumerable<int>>? unused;
    private readonly Domain domain;

    public Menu(CategoryStrategy strategy)
    {
        domain = strategy.Domain;
        variables = [.. strategy.Counts.Select(one => one.Index)];
        foreach (var i in variables.Where(i => domain.Lower[i] > domain.Upper[i]))
        {
            throw new ArgumentException(Invariant($"Variable {i} is categorical, but none of its categories lies within its bounds. Widen them."));
        }

        Items = [.. variables.Concat(strategy.Coarse).SelectMany(i => Enumerable.Range((int)domain.Lower[i], Size(i)).Select(value => (i, value)))];
        categories = variables.Sum(Size);
        free = [.. Enumerable.Range(0, strategy.Dimension).Except(variables).Where(i => domain.Lower[i] < domain.Upper[i])];
        unused = strategy.Unused;
        coarse = strategy.Coarse;
        whole = [.. domain.Integers];
        IsNoisy = strategy.Layers().Any(layer => layer is Combinator { Place: Place.Noise });
        var portfolio = strategy.Layers().OfType<Portfolio>().FirstOrDefault();
        RoundSize = portfolio?.Filling(strategy.Setup.PopulationSize) ?? strategy.Setup.PopulationSize;
        Budget = portfolio is { Budget: < long.MaxValue } ? Stop.Evaluations(portfolio.Budget) : null;
    }

    /// <summary>Each category of each variable, and then each value of each coarse integer.</summary>
    public ValueList<(int Variable, int Value)> Items { get; }

    /// <summary>Whether there is nothing but categories to search.</summary>
    public bool IsAll => free.Length == 0;

    /// <summary>Where one categorical variable is all there is, or noise hides how others do, the probes say it all.</summary>
    public bool HasContests => categories > variables.Length && !(IsAll && (IsNoisy || variables.Length == 1));

    public bool HasSteps => coarse.Count > 0 && !IsNoisy;

    public bool IsNoisy { get; }

    public int RoundSize { get; }

    /// <summary>The inner strategy's own budget, which must hold for all its runs together.</summary>
    public Stop? Budget { get; }

    /// <summary>How many variables are left to the inner strategy under a point's categories.</summary>
    public int FreeAt(Vec point, bool holdsCoarse) => free.Except(unused?.Invoke(point) ?? []).Except(holdsCoarse ? coarse : []).Count();

    /// <summary>The nearest point within the bounds that is whole where it must be, categories included.</summary>
    public Vec Nearest(Vec point) =>
        Vec.Generate(point.Count, i => whole.Contains(i) ? Nearest(i, point[i]) : Math.Clamp(point[i], domain.Lower[i], domain.Upper[i]));

    public static Vec Save(ValueList<int> items) => Vec.From(items.Select(item => (double)item));

    public Vec FirstPoint(Vec mean, RandomKey random) =>
        Changed(mean, i => Nearest(i, mean[i]) == mean[i] ? mean[i] : domain.Lower[i] + Math.Floor(random.Uniform(i) * Size(i)));

    public Vec With(Vec point, int item)
    {
        var changed = point.ToArray();
        changed[Items[item].Variable] = Items[item].Value;
        return Vec.Own(changed);
    }

    /// <summary>The point with the categories that are nearest to the numbers in another.</summary>
    public Vec WithCategoriesOf(Vec point, Vec other) => Changed(point, i => Nearest(i, other[i]));

    public bool Agree(Vec point, Vec other) => Array.TrueForAll(variables, i => point[i] == other[i]);

    public bool AgreeInWholes(Vec point, Vec other) => Agree(point, other) && coarse.All(i => point[i] == other[i]);

    public bool Changes(Vec point, int item) => point[Items[item].Variable] != Items[item].Value;

    /// <summary>The other values of the coarse integers that exist at a point, in random order.</summary>
    public ValueList<int> Leaps(Vec point, RandomKey random)
    {
        var absent = unused?.Invoke(point).ToHashSet() ?? [];
        var others = Enumerable.Range(categories, Items.Count - categories).Where(item => !absent.Contains(Items[item].Variable) && Changes(point, item));
        return [.. others.OrderBy(item => random.Uniform(item))];
    }

    /// <summary>The leaps by one, first those that go on the way that the point came from another.</summary>
    public IEnumerable<int> Steps(Vec point, Vec from, RandomKey random)
    {
        double Length(int item) => Items[item].Value - point[Items[item].Variable];
        double Onward(int item) => from.Count == 0 ? 0 : Length(item) * Math.Sign(point[Items[item].Variable] - from[Items[item].Variable]);
        return Leaps(point, random).Where(item => Math.Abs(Length(item)) == 1).OrderByDescending(Onward);
    }

    /// <summary>The categories that would change a point, in random order.</summary>
    public ValueList<int> Alternatives(Vec point, int pinned, RandomKey random) =>
        [.. Enumerable.Range(0, categories).Where(item => Changes(point, item) && Items[item].Variable != pinned).OrderBy(item => random.Uniform(item))];

    public ValueList<int> Restore(Vec saved) =>
        [.. saved.Select(item => (int)Require.That(item, item >= 0 && item < Items.Count, "the number of a category"))];

    private int Size(int variable) => (int)(domain.Upper[variable] - domain.Lower[variable]) + 1;

    private double Nearest(int variable, double value) => Math.Clamp(Math.Round(value), domain.Lower[variable], domain.Upper[variable]) + 0.0;

    private Vec Changed(Vec point, Func<int, double> category)
    {
        var changed = point.ToArray();
        Array.ForEach(variables, i => changed[i] = category(i));
        return Vec.Own(changed);
    }
}
