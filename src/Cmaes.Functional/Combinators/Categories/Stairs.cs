namespace Cmaes.Functional;

/// <summary>
/// What is still to be tried in the coarse integers of the best point. A step in one may pay only once the continuous variables have followed, so each
/// gets a short run over those alone. First come all single leaps as probes, then a run for each step by one, and then kicks without end.
/// </summary>
internal sealed record Stairs
{
    /// <summary>The evaluations without a new best point that a short run may take, for each of its variables and one.</summary>
    private const int Patience = 15;

    /// <summary>The evaluations, for each of the leader's variables, in which the best point must keep its integers before any other is tried.</summary>
    private const int Settling = 15;

    /// <summary>A short run starts near its optimum, so with this share of the first σ.</summary>
    private const double Narrowing = 0.3;

    /// <summary>A kick takes this many random steps at once, and climbs back by leaps.</summary>
    private const int StepsInKick = 2;

    /// <summary>Kicks seldom succeed, so each of their evaluations counts as this many.</summary>
    private const int KickPrice = 4;

    private enum Stage
    {
        Settling = 0,
        Leaps = 1,
        Steps = 2,
        Kicks = 3,
    }

    public static Stairs None { get; } = new();

    /// <summary>What an evaluation of the current short run takes from the rivals' credit.</summary>
    public int Price => Now == Stage.Kicks ? KickPrice : 1;

    private Stage Now { get; init; }

    /// <summary>The steps that wait for their turn, as items of the menu.</summary>
    private ValueList<int> Waiting { get; init; }

    /// <summary>The point that the steps are from. Only its whole values count.</summary>
    private Vec Foot { get; init; }

    /// <summary>The evaluations since the best point took those values.</summary>
    private long Settled { get; init; }

    /// <summary>The evaluations of the current short run since it began, or since it last had the best point.</summary>
    private long Vain { get; init; }

    public static Stairs Restore(Snapshot saved, Menu menu, int dimension) => new()
    {
        Now = (Stage)saved.GetInteger("stage", 0, (int)Stage.Kicks),
        Waiting = menu.Restore(saved.GetVec("waiting")),
        Foot = saved.GetVec("foot").Count == 0 ? default : saved.GetVec("foot", dimension),
        Settled = saved.GetInteger("settled", least: 0),
        Vain = saved.GetInteger("vain", least: 0),
    };

    public Snapshot Save() => Snapshot.Empty
        .With("stage", (int)Now)
        .With("waiting", Menu.Save(Waiting))
        .With("foot", Foot)
        .With("settled", Settled)
        .With("vain", Vain);

    public bool IsOver(Branch step) => Vain >= Patience * (step.Free + 1L);

    public Stairs AfterShortRun(long evaluations, bool isAhead) => this with { Vain = isAhead ? 0 : Vain + evaluations };

    /// <summary>After any round. Where a short run found the best point, the next ones need not wait.</summary>
    public Stairs After(int evaluations, Branch leader, bool byStep, Menu menu, RandomKey random)
    {
        if (leader.Best is not { Point: var best } || !menu.HasSteps)
        {
            return this;
        }

        var here = Foot.Count > 0 && menu.AgreeInWholes(Foot, best) ? this : this with { Now = Stage.Settling, Foot = best, Waiting = [], Settled = 0 };
        return here.Now != Stage.Settling ? here
            : !byStep && here.Settled < Settling * (long)leader.Free ? here with { Settled = here.Settled + evaluations }
            : here with { Now = Stage.Leaps, Waiting = menu.FreeAt(best, holdsCoarse: true) > 0 ? [.. menu.Steps(best, Foot, random)] : [] };
    }

    /// <summary>The next branch to try, if there is one.</summary>
    public (Branch Branch, Stairs Remainder)? Next(Candidate? best, double sigma, bool mayKick, Menu menu, RandomKey random)
    {
        if (best is null || Now == Stage.Settling || menu.Leaps(best.Point, random) is not { Count: > 0 } leaps)
        {
            return null;
        }

        Branch From(Vec start) => Branch.OfStep(start, Narrowing * sigma, menu);
        var rest = this with { Vain = 0 };
        if (Now == Stage.Leaps)
        {
            return (From(best.Point) with { Best = best, Pending = leaps }, rest with { Now = Stage.Steps });
        }

        if (Waiting is [var step, ..])
        {
            return (From(menu.With(best.Point, step)), rest with { Waiting = [.. Waiting.Skip(1)] });
        }

        return mayKick ? (Kicked(best.Point, From, menu, random), rest with { Now = Stage.Kicks }) : null;
    }

    // A kick may change a category with its step. It then takes no leaps, which would undo the step before the reals have followed.
    private static Branch Kicked(Vec point, Func<Vec, Branch> from, Menu menu, RandomKey random)
    {
        int[] steps = [.. menu.Steps(point, default, random).DistinctBy(item => menu.Items[item].Variable).Take(StepsInKick)];
        if (menu.Alternatives(point, -1, random) is [var category, ..] && (steps.Length < StepsInKick || random.For("kind").Uniform() < 0.5))
        {
            return from(menu.With(menu.With(point, steps[0]), category));
        }

        var kicked = steps.Aggregate(point, menu.With);
        return from(kicked) with { Pending = menu.Leaps(kicked, random) };
    }
}
