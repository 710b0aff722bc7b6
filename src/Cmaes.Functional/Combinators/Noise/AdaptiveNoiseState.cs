using LanguageExt;

namespace Cmaes.Functional;

internal sealed record AdaptiveNoiseStrategy(Strategy Inner) : NoiseStrategy(Inner)
{
    public override string Name => "AdaptiveNoisy";

    public override State Start(RandomKey random) => new AdaptiveNoiseState(this, random);
}

/// <summary>
/// Until noise matters, one sample is measured twice now and then. From there on each round begins with probes at the mean, which tell how far
/// σ is above the noise, and the longer the values take to fall, the more a generation spends.
/// </summary>
internal sealed record AdaptiveNoiseState : CombinatorState
{
    /// <summary>The generations between two checks of an objective that has seemed exact.</summary>
    private const int CheckPeriod = 8;

    /// <summary>The same once noise has shown, while it is too weak to matter.</summary>
    private const int NoisyCheckPeriod = 3;

    /// <summary>For so many flat generations σ waits for a rare success, before it looks for the edge of a plateau.</summary>
    private const int FlatGenerations = 10;

    private const double ProbeShare = 0.1;

    /// <summary>Above 1, the average favours the later means, as the earlier ones were further off.</summary>
    private const double Recency = 1.7;

    /// <summary>The growth of ln σ in the time that the contrast takes to follow, where there is none at all.</summary>
    private const double Raising = 0.3;

    private const int MostValuesAtMean = 1024;

    public AdaptiveNoiseState(AdaptiveNoiseStrategy strategy, RandomKey random)
        : base(strategy, random, strategy.Inner.Start(random))
    {
    }

    public override Option<Candidate> Estimate =>
        Noise.IsSeen ? new Candidate(Excursion.Home?.Average ?? Answer, Evidence.UpperLimit) : default(Option<Candidate>);

    public override Option<double> Doubt => Noise.Doubt(Evidence) is { } doubt ? doubt : default(Option<double>);

    public override Option<StopReason> Ended => OwnEnd is { } reason ? reason : base.Ended;

    protected internal override bool EndsByCriteria => OwnEnd is null && base.EndsByCriteria;

    private Disagreement Noise { get; init; }

    private Gauge Gauge { get; init; } = Gauge.Start;

    private Stall Stall { get; init; }

    private Effort Effort { get; init; } = Effort.Usual;

    private Heading Heading { get; init; }

    private Excursion Excursion { get; init; }

    /// <summary>The average of the means during the stall, less the present mean; empty while that is the mean itself.</summary>
    private Vec Lag { get; init; }

    /// <summary>The latest values of the probes, during the stall.</summary>
    private Vec AtMean { get; init; }

    /// <summary>Those values, or the latest round's if they give the lower bound.</summary>
    private Moments Standing { get; init; }

    private Moments Evidence => Excursion.Home?.Standing ?? Standing;

    private Vec Answer => Lag.Count == 0 ? Distribution.Mean : Inner.Nearest(Distribution.Mean + Lag);

    private StopReason? OwnEnd => Noise.IsSeen && HasDefaultCriteria ? NoisyEnd.Of(Innermost, Stall) : null;

    private bool HasDefaultCriteria => Strategy.Setup.Criteria.Includes(Stop.Default);

    private Repetition Plan => new(Inner.Ask().Count, Checks, Effort.Repeats);

    /// <summary>How many samples are measured twice. Where ties leave it open whether there is noise, all are, so that a rare success shows it.</summary>
    private int Checks =>
        Gauge.Matters ? 0
        : Noise.IsSeen ? (Noise.HidesInTies || Generation % NoisyCheckPeriod == 0 ? 1 : 0)
        : Noise.IsRuledOut || Evaluations == 0 ? (Generation % CheckPeriod == 0 ? 1 : 0)
        : Inner.Ask().Count;

    private int Probes => Gauge.Matters ? Math.Max(2, (int)(ProbeShare * Inner.Ask().Count)) : 0;

    private bool IsPlain => Probes == 0 && Checks == 0 && Effort.Repeats == 1;

    public override State WithMean(Vec mean) => (AdaptiveNoiseState)base.WithMean(mean) with { Excursion = default, Lag = default, AtMean = default };

    protected override Samples Sample()
    {
        if (IsPlain)
        {
            return Inner.Ask();
        }

        var (count, mean) = (Probes * Effort.Repeats, Inner.Nearest(Distribution.Mean));
        var places = Inner.Ask().Pick(Enumerable.Repeat(0, count).Concat(Plan.Indices));
        return new(new ReplacedPoints(places.Source, [.. Enumerable.Range(0, count).Select(place => new Replacement(place, mean, Injected: false))]));
    }

    protected override State Update(Population population)
    {
        if (IsPlain)
        {
            return Learnt(population.For(Inner.Ask()), [], population);
        }

        var measured = Read(population);
        var noise = Noise.After(measured.First, measured.Second, Effort.Repeats, Inner);
        var gauge = Gauge;
        if (noise.HidesInTies)
        {
            gauge = gauge.AfterTies(Costs(measured.Samples.Values));
            measured = Read(population.WithValues(noise.Untied(population.Values, Random.For("ties").For(Evaluations))));
        }

        var difference = measured.First.Zip(measured.Second, (a, b) => a - b).FirstOrDefault(double.IsFinite, double.NaN);
        var gauged = this with { Noise = noise, Gauge = gauge.AfterPair(difference, Costs(measured.Samples.Values)) };
        return gauged.Learnt(measured.Samples, measured.AtMean, population);
    }

    protected override bool Postpones(StopKind kind) =>
        kind == StopKind.Stagnation && (Gauge.Matters || Excursion.Home is not null) && HasDefaultCriteria;

    protected override Snapshot Save() => Snapshot.Empty
        .With("noise", Noise.Save())
        .With("gauge", Gauge.Save())
        .With("stall", Stall.Save())
        .With("effort", Effort.Save())
        .With("heading", Heading.Path)
        .With("excursion", Excursion.Save())
        .With("lag", Lag)
        .With("atMean", AtMean)
        .With("standing", Standing.Save());

    protected override State Restore(Snapshot saved) => this with
    {
        Noise = Disagreement.Restore(saved.GetChild("noise")),
        Gauge = Gauge.Restore(saved.GetChild("gauge")),
        Stall = Stall.Restore(saved.GetChild("stall")),
        Effort = Effort.Restore(saved.GetChild("effort")),
        Heading = Heading.Restore(saved, "heading", Inner),
        Excursion = Excursion.Restore(saved.GetChild("excursion"), Strategy.Dimension),
        Lag = saved.GetVec("lag").Count == 0 ? default : Require.Point(saved.GetVec("lag"), Strategy.Dimension, "lag"),
        AtMean = saved.GetVec("atMean"),
        Standing = Moments.Restore(saved.GetChild("standing")),
    };

    private static double[] Costs(IEnumerable<double> values)
    {
        double[] costs = [.. values.Select(Ranks.Cost)];
        Array.Sort(costs);
        return costs;
    }

    private (Population Samples, double[] AtMean, Vec First, Vec Second) Read(Population population)
    {
        var atMean = MeanValues(population);
        var (samples, first, second) = Plan.Read(population, Inner.Ask(), skipped: Probes * Effort.Repeats);
        return atMean.Length < 2 ? (samples, atMean, first, second) : (samples, atMean, Vec.Own([atMean[0], .. first]), Vec.Of(atMean[1]));
    }

    /// <summary>Each probe's average. Points that were put in their places do not count, unless all are one, as the mean is after rounding.</summary>
    private double[] MeanValues(Population population)
    {
        var replaced = population.Points.Replacements.ToDictionary(r => r.Index, r => r.Point);
        return
        [
            .. Enumerable.Range(0, Probes * Effort.Repeats)
                .Where(place => replaced.GetValueOrDefault(place) == replaced.GetValueOrDefault(0))
                .Select(place => population.Values[place])
                .Chunk(Effort.Repeats)
                .Select(values => Moments.Of(values).Mean),
        ];
    }

    private AdaptiveNoiseState Learnt(Population told, double[] atMean, Population round)
    {
        var inner = Inner.Tell(told);
        if (inner.Restarts != Inner.Restarts)
        {
            return Afresh(inner, default) with { Effort = Effort.Usual, Excursion = default };
        }

        if (!Noise.IsRuledOut && inner.Innermost.Tally.History.FlatStreak is > 0 and <= FlatGenerations && inner.CanMove)
        {
            inner = Heading.Steered(Inner, inner, logGrowth: 0);
        }

        var next = Gauge.Matters
            ? Treated(inner, Costs(told.Values), atMean, round.Count)
            : Afresh(inner, Stall.AfterQuiet());
        var standing = Noise.IsRuledOut ? default : Lower(Summary(round.Values), Summary(next.AtMean));
        return (next with { Standing = standing }).Travelled(told).Retuned();
    }

    /// <summary>The state without what it knew of the mean's recent past.</summary>
    private AdaptiveNoiseState Afresh(State inner, Stall stall) =>
        this with { Inner = inner, Stall = stall, Heading = default, Lag = default, AtMean = default };

    private AdaptiveNoiseState Travelled(Population told)
    {
        if (Excursion.IsDue(Inner, Gauge, Stall))
        {
            var (excursion, widened) = Excursion.Begun(Inner, Answer, Standing, Stall, Effort.Value);
            return Afresh(widened, default) with { Excursion = excursion };
        }

        if (Excursion.Home is not { } home || !Excursion.IsOver(Inner))
        {
            return this;
        }

        return home.Stall.IsBeatenBy(Costs(told.Values))
            ? this with { Excursion = Excursion.Ended(Inner, age: 0) }
            : Afresh(home.Regained(Inner), home.Stall) with { Excursion = Excursion.Ended(Inner, home.Stall.Age), Standing = home.Standing };
    }

    private AdaptiveNoiseState Retuned()
    {
        var effort = Effort.Next(Inner, Gauge, Stall, least: Excursion.Home is null ? 1 : Excursion.LeastEffort);
        return effort == Effort ? this : this with { Inner = effort.Applied(Inner), Effort = effort };
    }

    // Among tied values, the few others are no outliers: they are the failures of a success rate.
    private Moments Summary(Vec values) => Noise.HidesInTies ? Moments.Of(values) : Moments.OfBulk(values);

    private Moments Lower(Moments one, Moments other) => other.UpperLimit + Noise.Doubt(other) < one.UpperLimit + Noise.Doubt(one) ? other : one;

    private AdaptiveNoiseState Treated(State inner, double[] costs, double[] atMean, int evaluations)
    {
        var gauge = atMean.Length == 0 ? Gauge : Gauge.AfterMean(Costs(atMean), costs);
        gauge = Noise.HidesInTies ? gauge : gauge.AfterSamples(costs);
        var stall = Stall.After(costs, evaluations);
        var weight = Math.Min(1, Recency * evaluations / stall.Age);
        var lag = Inner.Distribution.Mean - inner.Distribution.Mean;
        double[] values = [.. AtMean.AsSpan(), .. atMean];
        var kept = Math.Min(MostValuesAtMean, (int)(atMean.Length / weight));
        return this with
        {
            Inner = Effort.Value == 1 || History.HasFailedLast(inner) ? inner : Heading.Steered(Inner, inner, LogGrowth(inner, gauge, atMean.Length)),
            Gauge = gauge,
            Stall = stall,
            Heading = Heading.After(Inner, inner),
            Lag = weight == 1 ? default : (Lag.Count == 0 ? lag : lag + Lag) * (1 - weight),
            AtMean = Vec.From(values.TakeLast(kept)),
        };
    }

    // σ may shrink only while the mean stands out from the samples, and is raised while it does not. That ends at a size that has
    // proved useful, as many objectives are flat far out, where no size would give any contrast.
    private double LogGrowth(State inner, Gauge gauge, int probes)
    {
        var (heading, surplus) = (Heading.LogGrowth(Inner, inner), gauge.Surplus(Effort.Value));
        var (reached, history) = (inner.Innermost.Distribution, inner.Innermost.Tally.History);

        // Among tied values, the best one is only the jitter's choice.
        var useful = Noise.HidesInTies ? history.FirstReach : history.UsefulReach;
        var mayGrow = !gauge.SuccessIsRare && reached.Reach / Math.Sqrt(reached.AxisRatio) < useful;
        var raised = surplus < 0 && mayGrow ? -surplus * Raising * Gauge.Rate(probes) : 0;
        return (heading < 0 && mayGrow ? heading * Math.Max(surplus, 0) : heading) + raised;
    }
}
