using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// The constants of a CMA-ES run, named as in Hansen's tutorial. Set any with a <c>with</c> expression in
/// <see cref="CmaStrategy.WithParameters"/> or on a <see cref="CmaState"/>; those that you have not set follow. A value out of range throws an <see cref="ArgumentException"/>.
/// </summary>
public sealed record Parameters
{
    private readonly Model model;
    private readonly Uncompared<ParameterChoices> chosen;
    private readonly ParameterValues values;

    internal Parameters(Model model, int dimension, int populationSize)
    {
        (this.model, Dimension) = (model, dimension);
        values = ParameterValues.Derive(model, dimension, populationSize, default);
    }

    /// <summary>The number of variables, n.</summary>
    public int Dimension { get; }

    /// <summary>λ, at least 2. Set it here on a state, and with <see cref="StrategyOptions.WithPopulationSize"/> on a strategy.</summary>
    public int PopulationSize
    {
        get => values.Weights.Count;
        init => values = ParameterValues.Derive(model, Dimension, Setup.CheckedSize(value), Choices);
    }

    /// <summary>
    /// One weight for each rank, best first, never rising. When set, they are scaled so that the positive ones sum to 1, and the negative ones are
    /// shrunk as far as a positive definite C needs. A later change of the population size, as in a restart, stretches them to the new length.
    /// </summary>
    public Vec Weights { get => values.Weights; init => Choices = Choices with { Weights = CheckedWeights(value) }; }

    /// <summary>Whether the worse samples have negative weights, which makes this the active CMA-ES.</summary>
    public bool Active { get => Weights[^1] < 0; init => Choices = Choices with { Passive = !value }; }

    /// <summary>μ, the number of positive weights.</summary>
    public int Mu => Weights.Count(weight => weight > 0);

    /// <summary>μeff, the variance-effective number of parents.</summary>
    public double MuEff => values.MuEff;

    /// <summary>c₁, the rank-one learning rate: at least 0, and at most 1 together with <see cref="CMu"/>.</summary>
    public double C1 { get => values.C1; init => Choices = Choices with { C1 = Rate(value, nameof(C1)) }; }

    /// <summary>c_μ, the rank-μ learning rate: at least 0, and at most 1 together with <see cref="C1"/>.</summary>
    public double CMu { get => values.CMu; init => Choices = Choices with { CMu = Rate(value, nameof(CMu)) }; }

    /// <summary>c_c, the learning rate of the covariance path: above 0 and at most 1.</summary>
    public double Cc { get => values.Cc; init => Choices = Choices with { Cc = PositiveRate(value, nameof(Cc)) }; }

    /// <summary>c_σ, the learning rate of the step-size path: above 0 and at most 1.</summary>
    public double CSigma { get => values.CSigma; init => Choices = Choices with { CSigma = PositiveRate(value, nameof(CSigma)) }; }

    /// <summary>d_σ, the damping of the cumulative step-size rule: above 0. Infinity switches that rule off.</summary>
    public double DSigma { get => values.DSigma; init => Choices = Choices with { DSigma = Require.That(value, value > 0, "above 0", nameof(DSigma)) }; }

    /// <summary>c_m, the learning rate of the mean: above 0 and at most 1, which is the default.</summary>
    public double CMean { get => values.CMean; init => Choices = Choices with { CMean = PositiveRate(value, nameof(CMean)) }; }

    /// <summary>How many generations a dense strategy samples with one factor of C: at least 1, and max(1, ⌊1/(n (c₁ + c_μ))⌋) by default.</summary>
    public int DecompositionLag
    {
        get => values.DecompositionLag;
        init => Choices = Choices with { DecompositionLag = Require.That(value, value >= 1, "at least 1", nameof(DecompositionLag)) };
    }

    /// <summary>How many direction vectors are kept, from 1 to 1000: by default 4 + ⌊3 ln n⌋ with limited memory, and 4 + ⌊ln n⌋ with low rank. The others keep 0.</summary>
    public int StoredVectors
    {
        get => values.StoredVectors;
        init => Choices = Choices with { StoredVectors = Require.That(value, value is >= 1 and <= 1000, "from 1 to 1000", nameof(StoredVectors)) };
    }

    /// <summary>χ, the expected length of a standard normal vector.</summary>
    public double Chi => values.Chi;

    /// <summary>Σ wᵢ over all ranks.</summary>
    internal double WeightSum => values.WeightSum;

    private ParameterChoices Choices
    {
        get => chosen.Value;
        init => (chosen, values) = (new(value), ParameterValues.Derive(model, Dimension, PopulationSize, value));
    }

    /// <summary>What <c>with</c> does, for languages without it. Whatever is not given stays as it was set, or follows.</summary>
    /// <exception cref="ArgumentException">A value is out of range.</exception>
    public Parameters With(
        double? c1 = null, double? cMu = null, double? cc = null, double? cSigma = null, double? dSigma = null, double? cMean = null,
        Vec? weights = null, bool? active = null, int? decompositionLag = null, int? storedVectors = null, int? populationSize = null)
    {
        var p = populationSize is null ? this : this with { PopulationSize = populationSize.Value };
        p = c1 is null ? p : p with { C1 = c1.Value };
        p = cMu is null ? p : p with { CMu = cMu.Value };
        p = cc is null ? p : p with { Cc = cc.Value };
        p = cSigma is null ? p : p with { CSigma = cSigma.Value };
        p = dSigma is null ? p : p with { DSigma = dSigma.Value };
        p = cMean is null ? p : p with { CMean = cMean.Value };
        p = weights is null ? p : p with { Weights = weights.Value };
        p = active is null ? p : p with { Active = active.Value };
        p = decompositionLag is null ? p : p with { DecompositionLag = decompositionLag.Value };
        return storedVectors is null ? p : p with { StoredVectors = storedVectors.Value };
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant(
        $"Parameters {{ PopulationSize = {PopulationSize}, MuEff = {MuEff:G6}, C1 = {C1:G6}, CMu = {CMu:G6}, Cc = {Cc:G6}, CSigma = {CSigma:G6}, DSigma = {DSigma:G6}, DecompositionLag = {DecompositionLag}, Weights = {Weights:G4} }}");

    /// <summary>Checks what only makes sense once a whole <c>with</c> expression is through.</summary>
    internal Parameters Checked(bool weightsMayStretch)
    {
        var fault =
            !weightsMayStretch && Choices.Weights is { } given && given.Count != PopulationSize
                ? Invariant($"There are {given.Count} Weights for a population of {PopulationSize}. Give one for each rank, or call WithPopulationSize first.")
            : C1 + CMu > 1 ? Invariant($"C1 + CMu is {C1 + CMu}, but must be at most 1.")
            : !model.HasRankMu && CMu > 0 ? $"{model.Name} has no rank-μ update, so CMu must be 0."
            : !model.HasRankMu && C1 > 0.9 ? Invariant($"C1 is {C1}, but {model.Name} needs it to be at most 0.9.")
            : model.StoredVectors(Dimension) == 0 && StoredVectors > 0 ? $"{model.Name} stores no direction vectors, so StoredVectors cannot be set."
            : null;
        return fault is null ? this : throw new ArgumentException(fault);
    }

    /// <summary>These parameters, if a running state can take them in place of its own.</summary>
    internal Parameters Replacing(Parameters own) =>
        model == own.model && Dimension == own.Dimension
            ? Checked(weightsMayStretch: Nullable.Equals(Choices.Weights, own.Choices.Weights))
            : throw new ArgumentException(
                "Parameters are of another strategy or dimension. Edit the state's own, as in s.Parameters with { C1 = 0 }.");

    /// <summary>The values that were set, so that the others follow again after a checkpoint.</summary>
    internal Snapshot SaveChoices()
    {
        var c = Choices;
        (string Name, object? Value)[] set =
        [
            ("c1", c.C1), ("cMu", c.CMu), ("cc", c.Cc), ("cSigma", c.CSigma), ("dSigma", c.DSigma), ("cMean", c.CMean), ("weights", c.Weights),
            ("decompositionLag", (long?)c.DecompositionLag), ("storedVectors", (long?)c.StoredVectors),
        ];
        return Snapshot.Of(set.Where(field => field.Value is not null)!).With("active", !c.Passive).With("populationSize", PopulationSize);
    }

    internal Parameters RestoreChoices(Snapshot saved)
    {
        double? Number(string name) => saved.Has(name) ? saved.GetNumber(name) : null;
        return new Parameters(model, Dimension, PopulationSize).With(
            Number("c1"), Number("cMu"), Number("cc"), Number("cSigma"), Number("dSigma"), Number("cMean"),
            saved.Has("weights") ? saved.GetVec("weights") : default(Vec?),
            saved.GetFlag("active"),
            (int?)Number("decompositionLag"),
            (int?)Number("storedVectors"),
            (int?)Number("populationSize"));
    }

    internal Snapshot Save() => Snapshot.Empty
        .With("c1", C1)
        .With("cMu", CMu)
        .With("cc", Cc)
        .With("cSigma", CSigma)
        .With("dSigma", DSigma)
        .With("cMean", CMean)
        .With("decompositionLag", DecompositionLag)
        .With("storedVectors", StoredVectors)
        .With("weights", Weights);

    private static double Rate(double value, string name) => Require.That(value, value is >= 0 and <= 1, "from 0 to 1", name);

    private static double PositiveRate(double value, string name) => Require.That(value, value is > 0 and <= 1, "above 0 and at most 1", name);

    private static Vec CheckedWeights(Vec weights) =>
        weights.Count > 0 && weights[0] > 0 && Vectors.AllFinite(weights) && weights.SequenceEqual(weights.OrderDescending())
            ? weights
            : throw new ArgumentException($"Weights is {weights}, but must be finite, begin above 0 and never rise.", nameof(weights));
}
