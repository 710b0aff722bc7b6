using LanguageExt;

namespace Cmaes.Functional;

/// <summary>
/// Evaluates a generation of the inner state in rounds, and tells it once the model can be trusted with the rest. The model is a function of the
/// archive and the distribution, so it is fitted where it is needed and never kept.
/// </summary>
internal sealed record SurrogateState : CombinatorState
{
    /// <summary>With fewer samples an injected one would decide every selection.</summary>
    private const int FewestToInjectAmong = 4;

    /// <summary>With fewer points, nothing says how often values agree by chance.</summary>
    private const int FewestToTellAgreement = 3;

    public SurrogateState(SurrogateStrategy strategy, RandomKey random)
        : base(strategy, random, strategy.Inner.Start(random))
    {
        Probation = new(Dropped: strategy.Use == ModelUse.OnceProven);
        Screening = Planned(Screening.Empty, Inner.Ask(), [], Archive.Count);
    }

    // The layer for noise is told the model's values, which hide the noise from it. Only real evaluations are evidence.
    public override Option<double> Doubt => !IsNoisy ? base.Doubt
        : Noise.IsRuledOut ? default(Option<double>)
        : Disagreement.DoubtBeside(Estimate.OrNull() ?? Tally.Best, [.. Archive.Observations.TakeLast(Inner.Ask().Count).Select(known => known.Value)]);

    private bool IsNoisy => Recipe.Layers().Any(layer => layer is Combinator { Place: Place.Noise });

    /// <summary>What the points that were really evaluated twice have shown.</summary>
    private Disagreement Noise { get; init; }

    private SurrogateStrategy Recipe => (SurrogateStrategy)Strategy;

    /// <summary>The evaluations of earlier generations.</summary>
    private Archive Archive { get; init; } = Archive.Empty;

    private Screening Screening { get; init; }

    private TrustRegion Region { get; init; }

    private Probation Probation { get; init; }

    protected override Samples Sample() => Screening.Among(Inner.Ask()).Pick(Screening.Next);

    protected override State Update(Population population)
    {
        var screening = Screening.After(population, Inner.Ask());
        var samples = screening.Among(Inner.Ask());
        var isWhole = screening.Evaluated.Count == samples.Count;
        if (Probation.Dropped || HasFailed(screening, samples))
        {
            var dropped = Probation.Dropped ? this : this with { Probation = new(Dropped: true, Wait: 1) };
            return isWhole ? dropped.Unaided(screening, samples) : dropped with { Screening = dropped.Planned(screening, Inner.Ask(), [], Archive.Count) };
        }

        var (archive, model) = Fitted(screening, samples);
        if (isWhole)
        {
            return Concluded(screening, samples, archive, model, []);
        }

        var forecast = model?.Predict(samples) ?? [];
        return model is not null && Trust.Suffices(model, screening, Archive.Best, Strategy.Setup)
            ? Judged(screening).Concluded(screening, samples, archive, model, forecast)
            : this with { Screening = Planned(screening, Inner.Ask(), forecast, Archive.Count) };
    }

    protected override Snapshot Save()
    {
        var saved = Snapshot.Empty
            .With("archive", Archive.Observations.Select(observation => observation.Save()))
            .With("screening", Screening.Save())
            .With("noise", Noise.Save())
        .With("region", Region.Save());
        return Recipe.Use == ModelUse.Always ? saved : saved.With("probation", Probation.Save());
    }

    protected override State Restore(Snapshot saved) => this with
    {
        Archive = Archive.Restore(saved.GetList("archive"), Recipe),
        Screening = Screening.Restore(saved.GetChild("screening"), Recipe, Inner.Ask()),
        Noise = saved.Has("noise") ? Disagreement.Restore(saved.GetChild("noise")) : default,
        Region = TrustRegion.Restore(saved.GetChild("region")),
        Probation = Recipe.Use == ModelUse.Always ? default : Probation.Restore(saved.GetChild("probation")),
    };

    /// <summary>Tells the inner state a generation that the dropped model had no part in, and tries the model on it if that is due.</summary>
    private SurrogateState Unaided(Screening screening, Samples samples)
    {
        var frame = Frame.Of(Inner.Distribution);
        var probation = Probation.After([.. screening.Results], Probation.IsDue ? QuadraticModel.Fit(Archive, frame, Recipe.Constraints) : null);
        var archive = Archive.With(screening.Results, Archive.Capacity(frame.Dimension, samples.Count));
        var model = probation.Dropped ? null : QuadraticModel.Fit(archive, frame, Recipe.Constraints);
        return (this with { Probation = probation }).Concluded(screening, samples, archive, model, []);
    }

    // Under constraints the search may rightly stay outside them for long, where nothing counts as better.
    private SurrogateState Judged(Screening screening) =>
        Recipe.Use == ModelUse.Always || Recipe.Constraints is not null
            ? this
            : this with { Probation = Probation.AfterUse(Archive.Best is not { } best || screening.Results.Any(result => result.Beats(best))) };

    /// <summary>Whether a model on trial has met a plateau, or with data enough for all its terms has saved no evaluation of a generation.</summary>
    private bool HasFailed(Screening screening, Samples samples) =>
        Recipe.Use != ModelUse.Always
        && ((screening.Evaluated.Count == samples.Count && Recipe.Batch < samples.Count && Archive.Count >= Basis.RichestSize(samples.Dimension))
            || Probation.HasPlateau(Archive.Observations.TakeLast(samples.Count / 2).Concat(screening.Results)));

    private (Archive Archive, QuadraticModel? Model) Fitted(Screening screening, Samples samples)
    {
        var frame = Frame.Of(Inner.Distribution);
        var archive = Archive.With(screening.Results, Archive.Capacity(frame.Dimension, samples.Count));
        return (archive, QuadraticModel.Fit(archive, frame, Recipe.Constraints));
    }

    /// <summary>Tells the inner state, and opens its next generation with the model's optimum among the samples.</summary>
    private SurrogateState Concluded(Screening screening, Samples samples, Archive archive, QuadraticModel? model, Observation[] forecast)
    {
        var inner = Inner.Tell(Verdict.On(samples, screening, forecast, Recipe.Constraints is not null));
        var (asked, region) = (inner.Ask(), Region.After([.. screening.Results], Archive.Best));
        var proposal = model is null || region.Closed || Probation.Dropped ? null : Proposal(model, archive, region, asked);
        var next = Screening.Empty with { Replacements = proposal is var (injected, _) ? [injected] : [] };
        return this with
        {
            Inner = inner,
            Archive = archive,
            Noise = IsNoisy ? Compared(screening) : Noise,
            Region = proposal is var (optimum, binds) ? region with { Proposed = optimum.Point, Binds = binds } : region,
            Screening = Planned(next, asked, (Probation.Dropped ? null : model)?.Predict(next.Among(asked)) ?? [], archive.Count),
        };
    }

    /// <summary>The evidence on noise, with each point of this generation that has been evaluated before.</summary>
    private Disagreement Compared(Screening screening)
    {
        var fresh = screening.Results.Select(result => result.Point).ToHashSet();
        double[][] values = [.. Archive.Observations.Concat(screening.Results).GroupBy(known => known.Point, known => known.Value)
            .Select(same => fresh.Contains(same.Key) ? same.TakeLast(2).ToArray() : [same.Last()])];
        var (latest, before) = (Vec.From(values.Select(same => same[^1])), Vec.From(values.Select(same => same is [var earlier, _] ? earlier : double.NaN)));
        return values.Length >= FewestToTellAgreement ? Noise.After(latest, before, repeats: 1, Inner) : Noise;
    }

    /// <summary>The model's optimum, moved into the bounds and onto the integers, unless it is known already or expected to be infeasible.</summary>
    private static (Replacement Optimum, bool Binds)? Proposal(QuadraticModel model, Archive archive, TrustRegion region, Samples asked) =>
        asked.Count - asked.Replacements.Count >= FewestToInjectAmong
        && model.Optimum(region.Radius) is var (point, binds)
        && asked.Inject(point).Replacements.Except(asked.Replacements).Single() is var injected
        && model.Predict(injected.Point).Violation == 0
        && !archive.Observations.Any(known => known.Point == injected.Point)
            ? (injected, binds)
            : null;

    /// <summary>The coming round: what the inner state injected itself, then the most promising samples.</summary>
    private Screening Planned(Screening screening, Samples inner, Observation[] forecast, int archived)
    {
        var promising = forecast.Length == 0 ? Enumerable.Range(0, inner.Count) : Enumerable.Range(0, inner.Count).OrderBy(place => forecast[place].Merit);
        var size = Probation.Dropped ? inner.Count : Math.Max(Trust.RoundSize(screening, inner.Count, archived), Recipe.Batch);
        var owed = inner.Replacements.Count - screening.Evaluated.Count;
        return screening.Asking(inner.Replacements.Select(r => r.Index).Concat(promising), Math.Max(size, owed));
    }

    protected override State Around(State inner)
    {
        var screening = Screening.Carried(inner.Ask());
        var moved = this with { Inner = inner };
        var samples = screening.Among(inner.Ask());
        return moved with { Screening = Planned(screening, inner.Ask(), moved.Fitted(screening, samples).Model?.Predict(samples) ?? [], Archive.Count) };
    }
}
