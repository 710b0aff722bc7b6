namespace Cmaes.Functional;

/// <summary>
/// Which categories get a run of their own, and when. A probe misjudges a category that needs other values of the remaining variables, so the most
/// promising ones challenge the leader in turn, in heats. Each may spend what the leader's run had spent when its heat began.
/// </summary>
internal sealed record Contest
{
    private const int MostInHeat = 8;

    /// <summary>The evaluations that rivals get for each of the leader's while that is improving, and once it has stalled.</summary>
    private const double ShareWhileImproving = 0.25;
    private const double ShareWhenStalled = 2;

    /// <summary>The leader has stalled after this many generations' worth of evaluations without a better point.</summary>
    private const int StalledRounds = 5;

    /// <summary>The leader's evaluations for each free variable, and one, before the first heat.</summary>
    private const int HeadStart = 10;

    public static Contest None { get; } = new();

    /// <summary>The items of the menu that wait for their turn in this heat.</summary>
    public ValueList<int> Waiting { get; init; }

    /// <summary>The evaluations that a rival's run may take.</summary>
    public long Allowance { get; private init; }

    /// <summary>Whether this heat began after the leader had ended, and so is the last.</summary>
    public bool IsFinal { get; init; }

    /// <summary>The evaluations that are owed to rivals.</summary>
    public double Credit { get; private init; }

    private long Heats { get; init; }

    /// <summary>The leader's evaluations since its last better point.</summary>
    private long Stalled { get; init; }

    public static Contest Restore(Snapshot saved, Menu menu) => new()
    {
        Waiting = menu.Restore(saved.GetVec("waiting")),
        Allowance = saved.GetInteger("allowance", least: 0),
        IsFinal = saved.GetFlag("final"),
        Credit = saved.GetNumber("credit"),
        Heats = saved.GetInteger("heats", 0, int.MaxValue),
        Stalled = saved.GetInteger("stalled", least: 0),
    };

    public Snapshot Save() => Snapshot.Empty
        .With("waiting", Vec.From(Waiting.Select(item => (double)item)))
        .With("allowance", Allowance)
        .With("final", IsFinal)
        .With("credit", Credit)
        .With("heats", Heats)
        .With("stalled", Stalled);

    public Contest AfterLeader(int evaluations, bool improved, bool hasRival, Menu menu) => this with
    {
        Stalled = improved ? 0 : Stalled + evaluations,
        Credit = !hasRival ? 0
            : Credit + evaluations * (!menu.IsNoisy && Stalled > StalledRounds * menu.RoundSize ? ShareWhenStalled : ShareWhileImproving),
    };

    public Contest AfterRival(int evaluations) => this with { Credit = Credit - evaluations };

    /// <summary>With a new heat if one is due, and without the waiting categories that the leader has taken meanwhile.</summary>
    public Contest Filled(Branch leader, State run, Menu menu, RandomKey random)
    {
        var waiting = this with { Waiting = [.. Waiting.Where(item => menu.Changes(leader.Start, item))] };
        var headStart = (long)HeadStart * (menu.FreeVariables + 1);
        var isDone = leader.IsDone(run, menu);
        if (waiting.Waiting.Count > 0 || IsFinal || !(isDone || run.Evaluations >= headStart) || menu is { IsNoisy: true, FreeVariables: 0 })
        {
            return waiting;
        }

        // Later heats go down the list, and round again.
        int[] ranked = [.. menu.Alternatives(leader.Start, -1, random).OrderBy(item => leader.Scores[item])];
        var count = menu.FreeVariables == 0 ? ranked.Length : Math.Min(ranked.Length, MostInHeat);
        return this with
        {
            Waiting = [.. Enumerable.Range(0, count).Select(k => ranked[(Heats * count + k) % ranked.Length])],
            Allowance = Math.Max(Math.Max(run.Evaluations, headStart), Allowance),
            IsFinal = isDone,
            Heats = Heats + 1,
        };
    }
}
