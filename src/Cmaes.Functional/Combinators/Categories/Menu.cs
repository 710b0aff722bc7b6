namespace Cmaes.Functional;

/// <summary>All categories of all variables in one list, so that a change of category is one number, and what else a search's branches share.</summary>
internal sealed class Menu
{
    private readonly int[] variables;
    private readonly Domain domain;

    public Menu(CategoryStrategy strategy)
    {
        domain = strategy.Domain;
        variables = [.. strategy.Counts.Select(one => one.Index)];
        foreach (var i in variables.Where(i => domain.Lower[i] > domain.Upper[i]))
        {
            throw new ArgumentException(Invariant($"Variable {i} is categorical, but none of its categories lies within its bounds. Widen them."));
        }

        Items = [.. variables.SelectMany(i => Enumerable.Range((int)domain.Lower[i], Size(i)).Select(category => (i, category)))];
        FreeVariables = Enumerable.Range(0, strategy.Dimension).Except(variables).Count(i => domain.Lower[i] < domain.Upper[i]);
        IsNoisy = strategy.Layers().Any(layer => layer is Combinator { Place: Place.Noise });
        var portfolio = strategy.Layers().OfType<Portfolio>().FirstOrDefault();
        RoundSize = portfolio?.Filling(strategy.Setup.PopulationSize) ?? strategy.Setup.PopulationSize;
        Budget = portfolio is { Budget: < long.MaxValue } ? Stop.Evaluations(portfolio.Budget) : null;
    }

    public ValueList<(int Variable, int Category)> Items { get; }

    /// <summary>How many variables are left to the inner strategy.</summary>
    public int FreeVariables { get; }

    public bool IsNoisy { get; }

    public int RoundSize { get; }

    /// <summary>The inner strategy's own budget, which must hold for all its runs together.</summary>
    public Stop? Budget { get; }

    public Vec FirstPoint(Vec mean, RandomKey random) =>
        Changed(mean, i => Nearest(i, mean[i]) == mean[i] ? mean[i] : domain.Lower[i] + Math.Floor(random.Uniform(i) * Size(i)));

    public Vec With(Vec point, int item)
    {
        var changed = point.ToArray();
        changed[Items[item].Variable] = Items[item].Category;
        return Vec.Own(changed);
    }

    /// <summary>The point with the categories that are nearest to the numbers in another.</summary>
    public Vec WithCategoriesOf(Vec point, Vec other) => Changed(point, i => Nearest(i, other[i]));

    public bool Agree(Vec point, Vec other) => Array.TrueForAll(variables, i => point[i] == other[i]);

    public bool Changes(Vec point, int item) => point[Items[item].Variable] != Items[item].Category;

    /// <summary>The items that would change a point, in random order.</summary>
    public ValueList<int> Alternatives(Vec point, int pinned, RandomKey random) =>
        [.. Enumerable.Range(0, Items.Count).Where(item => Changes(point, item) && Items[item].Variable != pinned).OrderBy(item => random.Uniform(item))];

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
