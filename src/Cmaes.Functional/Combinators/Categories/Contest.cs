namespace Cmaes.Functional;

/// <summary>
/// Which categories get a run of their own. A probe misjudges a category that needs other values of the remaining variables, so the most
/// promising ones challenge the leader in turn, in heats. Each may spend what the leader's run had spent when its heat began.
/// </summary>
internal sealed record Contest
{
    private const int MostInHeat = 8;

    /// <summary>The leader's evaluations before the first heat, and the least that a rival may take: each for every variable of the run, and one.</summary>
    private const int HeadStart = 4;
    private const int LeastAllowance = 12;

    /// <summary>What a rival may take from a leader that has no variable to spend anything on.</summary>
    private const int LastAllowance = 500;

    /// <summary>A rival starts at the leader's best point, with this share of the first σ.</summary>
    private const double Narrowing = 0.7;

    public static Contest None { get; } = new();

    /// <summary>Whether this heat began after the leader had ended, and so is the last.</summary>
    public bool IsFinal { get; init; }

    public long Heats { get; private init; }

    /// <summary>What the leader's run had spent when the heat began.</summary>
    private long Allowance { get; init; }

    /// <summary>The items of the menu that wait for their turn in this heat.</summary>
    private ValueList<int> Waiting { get; init; }

    public static Contest Restore(Snapshot saved, Menu menu) => new()
    {
        Waiting = menu.Restore(saved.GetVec("waiting")),
        Allowance = saved.GetInteger("allowance", least: 0),
        IsFinal = saved.GetFlag("final"),
        Heats = saved.GetInteger("heats", 0, int.MaxValue),
    };

    public Snapshot Save() =>
        Snapshot.Empty.With("waiting", Menu.Save(Waiting)).With("allowance", Allowance).With("final", IsFinal).With("heats", Heats);

    public bool IsSpent(Entrant rival) => rival.IsDone || rival.Run.Evaluations >= Math.Max(Allowance, LeastAllowance * (rival.Branch.Free + 1L));

    /// <summary>The next rival, if one is due.</summary>
    public (Branch Branch, Contest Remainder)? Next(Entrant leader, double sigma, Menu menu, RandomKey random)
    {
        if (!menu.HasContests)
        {
            return null;
        }

        // The leader may have taken a waiting category meanwhile.
        var waiting = this with { Waiting = [.. Waiting.Where(item => menu.Changes(leader.Branch.Start, item))] };
        var heat = waiting.Waiting.Count > 0 ? waiting : waiting.NextHeat(leader, menu, random);
        if (heat.Waiting is not [var next, ..])
        {
            return null;
        }

        var start = menu.With(leader.Standing(menu)?.Point ?? leader.Run.Distribution.Mean, next);
        var rival = Branch.At(start, Narrowing * sigma, menu, random, pinned: menu.Items[next].Variable);
        return (rival, heat with { Waiting = [.. heat.Waiting.Skip(1)] });
    }

    private Contest NextHeat(Entrant leader, Menu menu, RandomKey random)
    {
        var (branch, run) = leader;
        if (IsFinal || !(leader.IsDone || run.Evaluations >= HeadStart * (branch.Free + 1L)))
        {
            return this;
        }

        // Later heats go down the list, and round again.
        int[] ranked = [.. menu.Alternatives(branch.Start, -1, random).OrderBy(item => branch.Scores[item])];
        var count = menu.IsAll ? ranked.Length : Math.Min(ranked.Length, MostInHeat);
        return this with
        {
            Waiting = [.. Enumerable.Range(0, count).Select(k => ranked[(Heats * count + k) % ranked.Length])],
            Allowance = branch.Free == 0 ? LastAllowance : Math.Max(run.Evaluations, Allowance),
            IsFinal = leader.IsDone,
            Heats = Heats + 1,
        };
    }
}
