namespace Cmaes.Functional;

/// <summary>
/// What is known of one set of categories, beside the run that searches the other variables under it. Now and then it sweeps: it probes each other
/// category at its best point. A probe differs from that point in one category alone, so a small effect shows however widely the run's values spread.
/// </summary>
internal sealed record Branch
{
    /// <summary>After this many probes in vain the run has a turn, so that a long list cannot take a small budget.</summary>
    private const int Patience = 64;

    /// <summary>The run gets at least this many evaluations for each one that a sweep took in vain.</summary>
    private const int RunPerProbe = 3;

    private const int MostRepeats = 1000;

    /// <summary>Where the run starts. It has the branch's categories.</summary>
    public required Vec Start { get; init; }

    public required double Sigma { get; init; }

    /// <summary>How many variables the run searches.</summary>
    public required int Free { get; init; }

    /// <summary>The best point with these categories. Under noise, each round of probes puts their origin and its average here.</summary>
    public Candidate? Best { get; init; }

    /// <summary>The variable that is not probed, as the branch is there to try its category; −1 if there is none.</summary>
    public int Pinned { get; init; } = -1;

    /// <summary>Whether the branch is there to try a step in a coarse integer. Its run holds them all, and it probes no category.</summary>
    public bool IsStep { get; private init; }

    /// <summary>The items of the menu that are still to be probed, in order.</summary>
    public required ValueList<int> Pending { get; init; }

    /// <summary>For each item of the menu the value of its latest probe; +∞ if that says nothing.</summary>
    public required Vec Scores { get; init; }

    /// <summary>How often probing has paused.</summary>
    private int Pauses { get; init; }

    /// <summary>The changes that also succeeded beside the latest one taken. The next round tries them all at once.</summary>
    private ValueList<int> Together { get; init; }

    /// <summary>The probes since the last success or pause.</summary>
    private int Misses { get; init; }

    /// <summary>The run's evaluations at which probing goes on.</summary>
    private long Due { get; init; }

    public static Branch At(Vec start, double sigma, Menu menu, RandomKey random, int pinned = -1) => new()
    {
        Start = start,
        Sigma = sigma,
        Free = menu.FreeAt(start, holdsCoarse: false),
        Pinned = pinned,
        Pending = menu.Alternatives(start, pinned, random),
        Scores = Vec.Filled(menu.Items.Count, double.PositiveInfinity),
    };

    public static Branch OfStep(Vec start, double sigma, Menu menu) =>
        At(start, sigma, menu, default) with { IsStep = true, Free = menu.FreeAt(start, holdsCoarse: true), Pending = [] };

    public static bool Beats(Candidate candidate, Candidate? other) =>
        candidate.Value < double.PositiveInfinity && (other is null || Merit(candidate).CompareTo(Merit(other)) < 0);

    public static Branch Restore(Snapshot saved, Menu menu, int dimension) => new()
    {
        Start = saved.GetVec("start", dimension),
        Sigma = saved.GetNumber("sigma"),
        Free = (int)saved.GetInteger("free", 0, dimension),
        Best = saved.GetOptional("best", best => Candidate.Restore(best, dimension)),
        Pinned = (int)saved.GetInteger("pinned", -1, dimension - 1),
        IsStep = saved.GetFlag("step"),
        Pending = menu.Restore(saved.GetVec("pending")),
        Together = menu.Restore(saved.GetVec("together")),
        Scores = saved.GetVec("scores", menu.Items.Count),
        Pauses = (int)saved.GetInteger("pauses", 0, int.MaxValue),
        Misses = (int)saved.GetInteger("misses", 0, int.MaxValue),
        Due = saved.GetInteger("due", least: 0),
    };

    public Snapshot Save() => Snapshot.Empty
        .With("start", Start)
        .With("sigma", Sigma)
        .With("free", Free)
        .WithOptional("best", Best?.Save())
        .With("pinned", Pinned)
        .With("step", IsStep)
        .With("pending", Menu.Save(Pending))
        .With("together", Menu.Save(Together))
        .With("scores", Scores)
        .With("pauses", Pauses)
        .With("misses", Misses)
        .With("due", Due);

    /// <summary>Whether a point has the values that the run holds.</summary>
    public bool Holds(Vec point, Menu menu) => IsStep ? menu.AgreeInWholes(point, Start) : menu.Agree(point, Start);

    public bool IsDone(State run) => Pending.Count == 0 && IsIdle(run);

    public bool IsProbing(State run) => Pending.Count > 0 && (run.Evaluations >= Due || IsIdle(run));

    /// <summary>What the branch is judged by.</summary>
    public Candidate? Standing(State run, Menu menu) => menu.IsNoisy ? run.Estimate.OrNull() ?? Best : Best;

    public Samples Ask(State run, Menu menu)
    {
        if (!IsProbing(run))
        {
            return run.Ask();
        }

        var origin = Standing(run, menu)?.Point ?? run.Distribution.Mean;
        var probes = Probed(menu).Select(items => items.Aggregate(origin, menu.With));
        return Samples.From((AsksOrigin(menu) ? probes.Prepend(origin) : probes).SelectMany(point => Enumerable.Repeat(point, Repeats(menu))));
    }

    /// <summary>After a round of its run. A better point opens all categories to question again.</summary>
    public Branch AfterRun(Candidate? found, Menu menu, RandomKey random)
    {
        var isBetter = found is not null && Beats(found, Best);
        var next = isBetter ? this with { Best = found } : this;
        return (isBetter || menu.IsNoisy) && Pending.Count == 0 && !IsStep ? next with { Pending = menu.Alternatives(Start, Pinned, random) } : next;
    }

    /// <summary>After a round of probes. If one succeeded, <see cref="Best"/> has other categories than <see cref="Start"/>.</summary>
    public Branch AfterProbes(Population told, State run, Menu menu, RandomKey random)
    {
        // Where another point was told in a probe's place, that probe is asked for again.
        var repeats = Repeats(menu);
        var displaced = told.Points.Replacements.Select(put => put.Index / repeats).ToArray();
        var first = AsksOrigin(menu) ? 1 : 0;
        if (first == 1 && displaced.Contains(0))
        {
            return this;
        }

        var origin = first == 1 ? Probe.Of(told, 0, repeats) : new(Best!, 0);
        var probes = Probed(menu).Index()
            .Where(probe => !displaced.Contains(first + probe.Index))
            .Select(probe => (Items: probe.Item, Result: Probe.Of(told, (first + probe.Index) * repeats, repeats)))
            .ToArray();
        var scores = Scores.ToArray();
        var singles = probes.Where(probe => probe.Items.Count == 1).ToArray();
        foreach (var (items, result) in singles)
        {
            scores[items[0]] = result.Found.Value == origin.Found.Value ? double.PositiveInfinity : Ranks.Cost(result.Found.Value);
        }

        // A change of category throws the run away, so under noise it takes evidence, once there is a run to lose.
        var better = probes.Where(probe => probe.Result.Beats(origin, surely: run.Evaluations > 0)).OrderBy(probe => Merit(probe.Result.Found)).ToArray();
        var next = this with
        {
            Best = Beats(origin.Found, null) ? origin.Found : null,
            Pending = [.. Pending.Except(singles.Select(probe => probe.Items[0]))],
            Together = [],
            Scores = Vec.Own(scores),
        };
        if (better is not [var (winner, won), ..])
        {
            return next.Missed(probes.Length, run, menu, random);
        }

        // The changed variables' own categories that have lost at this point need no second try.
        bool IsOfAnother(int item) => winner.All(taken => menu.Items[item].Variable != menu.Items[taken].Variable);
        var again = (IsStep ? menu.Leaps(won.Found.Point, random) : menu.Alternatives(won.Found.Point, Pinned, random)).Where(IsOfAnother);
        ValueList<int> others = [.. better.SelectMany(probe => probe.Items).Where(IsOfAnother).DistinctBy(item => menu.Items[item].Variable)];
        var rest = next.Pending.Where(item => menu.Changes(won.Found.Point, item));
        return next with { Best = won.Found, Together = others, Pending = [.. (others.Count > 1 ? rest : others.Union(rest)).Union(again)] };
    }

    /// <summary>For a new run from a point.</summary>
    public Branch Relaunched(Vec start, double sigma, Menu menu) => this with { Start = start, Sigma = sigma, Free = menu.FreeAt(start, IsStep), Misses = 0, Due = 0 };

    private static (double, double) Merit(Candidate candidate) => (candidate.Violation, Ranks.Cost(candidate.Value));

    private bool IsIdle(State run) => Free == 0 || run.Ended.IsSome;

    private bool AsksOrigin(Menu menu) => Best is null || menu.IsNoisy;

    /// <summary>The changes of each probe of the coming round.</summary>
    private IEnumerable<ValueList<int>> Probed(Menu menu)
    {
        var singles = Pending.Select(item => (ValueList<int>)[item]);
        return (Together.Count > 1 ? singles.Prepend(Together) : singles).Take(menu.RoundSize);
    }

    /// <summary>Under noise each sweep looks closer than the last.</summary>
    private int Repeats(Menu menu) => menu.IsNoisy ? (int)Math.Min(2 * Numerics.PortableMath.PowInt(1.5, Pauses), MostRepeats) : 1;

    private Branch Missed(int probes, State run, Menu menu, RandomKey random)
    {
        var misses = Misses + probes;
        if (Pending.Count > 0 && misses < Patience)
        {
            return this with { Misses = misses };
        }

        var looksAgain = Pending.Count == 0 && menu.IsNoisy && Free == 0 && Repeats(menu) < MostRepeats;
        return this with
        {
            Misses = 0,
            Pauses = Pauses + 1,
            Due = run.Evaluations + Math.Max((long)RunPerProbe * misses * Repeats(menu), run.Evaluations),
            Pending = looksAgain ? menu.Alternatives(Start, Pinned, random) : Pending,
        };
    }
}
