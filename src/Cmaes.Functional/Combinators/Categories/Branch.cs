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

    /// <summary>The best point with these categories. Under noise, the latest point probed from, with its average.</summary>
    public Candidate? Best { get; init; }

    /// <summary>The variable that is not probed, as the branch is there to try its category; −1 if there is none.</summary>
    public int Pinned { get; init; } = -1;

    /// <summary>The items of the menu that are still to be probed, in order.</summary>
    public required ValueList<int> Pending { get; init; }

    /// <summary>For each item of the menu the value of its latest probe; +∞ if that says nothing.</summary>
    public required Vec Scores { get; init; }

    /// <summary>How often probing has paused.</summary>
    public int Pauses { get; init; }

    /// <summary>The probes since the last success or pause.</summary>
    private int Misses { get; init; }

    /// <summary>The run's evaluations at which probing goes on.</summary>
    private long Due { get; init; }

    public static Branch At(Vec start, double sigma, Menu menu, RandomKey random, int pinned = -1) => new()
    {
        Start = start,
        Sigma = sigma,
        Pinned = pinned,
        Pending = menu.Alternatives(start, pinned, random),
        Scores = Vec.Filled(menu.Items.Count, double.PositiveInfinity),
    };

    public static bool Beats(Candidate candidate, Candidate? other) =>
        candidate.Value < double.PositiveInfinity && (other is null || Merit(candidate).CompareTo(Merit(other)) < 0);

    public static Branch Restore(Snapshot saved, Menu menu, int dimension) => new()
    {
        Start = saved.GetVec("start", dimension),
        Sigma = saved.GetNumber("sigma"),
        Best = saved.GetOptional("best", best => Candidate.Restore(best, dimension)),
        Pinned = (int)saved.GetInteger("pinned", -1, dimension - 1),
        Pending = menu.Restore(saved.GetVec("pending")),
        Scores = saved.GetVec("scores", menu.Items.Count),
        Pauses = (int)saved.GetInteger("pauses", 0, int.MaxValue),
        Misses = (int)saved.GetInteger("misses", 0, int.MaxValue),
        Due = saved.GetInteger("due", least: 0),
    };

    public Snapshot Save() => Snapshot.Empty
        .With("start", Start)
        .With("sigma", Sigma)
        .WithOptional("best", Best?.Save())
        .With("pinned", Pinned)
        .With("pending", Vec.From(Pending.Select(item => (double)item)))
        .With("scores", Scores)
        .With("pauses", Pauses)
        .With("misses", Misses)
        .With("due", Due);

    public bool IsDone(State run, Menu menu) => Pending.Count == 0 && IsIdle(run, menu);

    public bool IsProbing(State run, Menu menu) => Pending.Count > 0 && (run.Evaluations >= Due || IsIdle(run, menu));

    /// <summary>What the branch is judged by.</summary>
    public Candidate? Standing(State run, Menu menu) => menu.IsNoisy ? run.Estimate.OrNull() ?? Best : Best;

    public Samples Ask(State run, Menu menu)
    {
        if (!IsProbing(run, menu))
        {
            return run.Ask();
        }

        var origin = Standing(run, menu)?.Point ?? run.Distribution.Mean;
        var probes = Probed(menu).Select(item => menu.With(origin, item));
        return Samples.From((AsksOrigin(menu) ? probes.Prepend(origin) : probes).SelectMany(point => Enumerable.Repeat(point, Repeats(menu))));
    }

    /// <summary>After a round of its run. A better point opens all categories to question again.</summary>
    public Branch AfterRun(Candidate? found, Menu menu, RandomKey random)
    {
        var isBetter = found is not null && !menu.IsNoisy && Beats(found, Best);
        var next = isBetter ? this with { Best = found } : this;
        return (isBetter || menu.IsNoisy) && Pending.Count == 0 ? next with { Pending = menu.Alternatives(Start, Pinned, random) } : next;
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
            .Select(probe => (probe.Item, Result: Probe.Of(told, (first + probe.Index) * repeats, repeats)))
            .ToArray();
        var scores = Scores.ToArray();
        foreach (var (item, result) in probes)
        {
            scores[item] = result.Found.Value == origin.Found.Value ? double.PositiveInfinity : Ranks.Cost(result.Found.Value);
        }

        // A change of category throws the run away, so under noise it takes evidence, once there is a run to lose.
        var better = probes.Where(probe => probe.Result.Beats(origin, surely: run.Evaluations > 0)).OrderBy(probe => Merit(probe.Result.Found)).ToArray();
        var next = this with
        {
            Best = Beats(origin.Found, null) ? origin.Found : null,
            Pending = [.. Pending.Except(probes.Select(probe => probe.Item))],
            Scores = Vec.Own(scores),
        };
        if (better is not [var (winner, won), ..])
        {
            return next.Missed(probes.Length, run, menu, random);
        }

        // The other successes come first. The changed variable's own categories that have lost at this point need no second try.
        bool IsOfAnother(int item) => menu.Items[item].Variable != menu.Items[winner].Variable;
        var again = menu.Alternatives(won.Found.Point, Pinned, random).Where(IsOfAnother);
        return next with { Best = won.Found, Pending = [.. better.Select(probe => probe.Item).Where(IsOfAnother).Union(next.Pending).Union(again)] };
    }

    /// <summary>For a new run from a point.</summary>
    public Branch Relaunched(Vec start, double sigma) => this with { Start = start, Sigma = sigma, Misses = 0, Due = 0 };

    private static (double, double) Merit(Candidate candidate) => (candidate.Violation, Ranks.Cost(candidate.Value));

    private static bool IsIdle(State run, Menu menu) => menu.FreeVariables == 0 || run.Ended.IsSome;

    private bool AsksOrigin(Menu menu) => Best is null || menu.IsNoisy;

    private IEnumerable<int> Probed(Menu menu) => Pending.Take(menu.RoundSize);

    /// <summary>Under noise each sweep looks closer than the last.</summary>
    private int Repeats(Menu menu) => menu.IsNoisy ? (int)Math.Min(2 * Numerics.PortableMath.PowInt(1.5, Pauses), MostRepeats) : 1;

    private Branch Missed(int probes, State run, Menu menu, RandomKey random)
    {
        var misses = Misses + probes;
        if (Pending.Count > 0 && misses < Patience)
        {
            return this with { Misses = misses };
        }

        var looksAgain = Pending.Count == 0 && menu is { IsNoisy: true, FreeVariables: 0 } && Repeats(menu) < MostRepeats;
        return this with
        {
            Misses = 0,
            Pauses = Pauses + 1,
            Due = run.Evaluations + Math.Max((long)RunPerProbe * misses * Repeats(menu), run.Evaluations),
            Pending = looksAgain ? menu.Alternatives(Start, Pinned, random) : Pending,
        };
    }
}
