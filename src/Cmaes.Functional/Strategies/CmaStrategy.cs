using LanguageExt;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Functional;

/// <summary>One of the CMA-ES variants of <see cref="Cma"/>, with its options.</summary>
public sealed record CmaStrategy : Strategy
{
    private readonly Setup setup;

    // The user's changes are kept as a function, so that they can be made again for each population size of a restart.
    private readonly Uncompared<Func<Parameters, Parameters>> tuning;

    internal CmaStrategy(Model model, Setup setup)
        : this(model, setup, parameters => parameters, weightsMayStretch: false)
    {
    }

    private CmaStrategy(Model model, Setup setup, Func<Parameters, Parameters> tuning, bool weightsMayStretch, CmaStrategy? options = null)
    {
        RequireRoom(model, setup);
        (Model, this.setup, this.tuning) = (model, setup, new(tuning));
        Parameters = tuning(new(model, setup.Dimension, setup.PopulationSize)).Checked(weightsMayStretch);
        StepSizeRule = options?.StepSizeRule ?? model.DefaultRule;
        Mirrored = options?.Mirrored ?? model.Mirrors;
        Equations = options?.Equations ?? Equations.Standard;
        InitialCovariance = options?.InitialCovariance ?? default;
        PresumesMinimizing = options?.PresumesMinimizing ?? false;
    }

    /// <inheritdoc/>
    public override string Name => Model.Name;

    /// <inheritdoc/>
    public override Setup Setup => setup;

    /// <summary>The weights and learning rates.</summary>
    public Parameters Parameters { get; }

    /// <summary>How σ is adapted.</summary>
    public StepSizeRule StepSizeRule { get; private init; }

    /// <summary>Whether samples come in pairs on opposite sides of the mean.</summary>
    public bool Mirrored { get; private init; }

    /// <summary>The functions that the update is composed of.</summary>
    public Equations Equations { get; private init; }

    internal Model Model { get; }

    internal bool KeepsSigmaPath => Model.StallsPath || StepSizeRule.ReadsPath;

    /// <inheritdoc/>
    protected override Snapshot Settings => Snapshot.Empty
        .With("stepSizeRule", StepSizeRule.Name)
        .With("mirrored", Mirrored)
        .With("equations", Equations.Name)
        .With("initialCovariance", InitialCovariance)
        .With("populationSize", Setup.PopulationSize)
        .With("parameters", Parameters.Save());

    private Vec InitialCovariance { get; init; }

    /// <summary>Changes parameters, as in <c>p => p with { C1 = 0 }</c>. The function must be pure: it runs again whenever the population size changes.</summary>
    /// <exception cref="ArgumentException">A parameter is out of range, or the parameters do not fit each other or this strategy.</exception>
    public CmaStrategy WithParameters(Func<Parameters, Parameters> change)
    {
        ArgumentNullException.ThrowIfNull(change);
        var before = tuning.Value;
        return new(Model, setup, p => SameSize(change(before(p)), p), weightsMayStretch: change(Parameters).Weights == Parameters.Weights, this);
    }

    /// <summary>The classic CMA-ES, which learns nothing from the worse half of the samples.</summary>
    public CmaStrategy WithoutNegativeWeights() => WithParameters(p => p with { Active = false });

    /// <summary>Starts from N(mean, σ² C) instead of C = I. The matrix is copied. Scales, if given, multiply its rows and columns.</summary>
    /// <exception cref="ArgumentException">
    /// The matrix is not n × n, symmetric and positive definite with a condition number up to 1e14, or this strategy keeps no full matrix.
    /// </exception>
    public CmaStrategy WithCovariance(Matrix<double> covariance) =>
        Model.IsDense
            ? this with { InitialCovariance = CovarianceInput.ReadInitial(covariance, Dimension) }
            : throw new ArgumentException($"{Name} keeps no full covariance matrix. Use WithScales, or Cma.Full or Cma.Cholesky.", nameof(covariance));

    /// <summary>Updates by other equations: a class that overrides any of the standard ones.</summary>
    public CmaStrategy WithEquations(Equations equations) => this with { Equations = Require.NotNull(equations) };

    /// <summary>Adapts σ by another rule.</summary>
    public CmaStrategy WithStepSizeRule(StepSizeRule rule) => this with { StepSizeRule = Require.NotNull(rule) };

    /// <summary>
    /// Draws samples in pairs on opposite sides of the mean. Under a step-size rule that reads p_σ, only the better of a pair can become a parent,
    /// as the two would otherwise cancel and shrink σ.
    /// </summary>
    public CmaStrategy WithMirroredSampling(bool mirrored = true) => this with { Mirrored = mirrored };

    /// <inheritdoc/>
    public override CmaStrategy WithSetup(Setup setup) =>
        Require.NotNull(setup).Dimension == Dimension
            ? new(Model, setup, tuning.Value, weightsMayStretch: true, this)
            : throw new ArgumentException(Invariant($"The setup has dimension {setup.Dimension}, but the strategy {Dimension}."), nameof(setup));

    /// <inheritdoc cref="Strategy.Start(long)"/>
    public new CmaState Start(long seed = 0) => Start(RandomKey.FromSeed(seed));

    /// <inheritdoc/>
    public override CmaState Start(RandomKey random) => new(this, random, new Distribution(setup, Model.Start(Parameters, InitialCovariance)));

    /// <inheritdoc/>
    public override Option<Strategy> Over(IReadOnlyList<int> variables) => new CmaStrategy(Model, setup.Over(variables), tuning.Value, weightsMayStretch: true, this)
    {
        InitialCovariance = InitialCovariance.Count == 0 ? default : Vec.From(variables.SelectMany(i => variables.Select(j => InitialCovariance[i * Dimension + j]))),
    };

    private static Parameters SameSize(Parameters? changed, Parameters original) =>
        changed?.Dimension == original.Dimension && changed.PopulationSize == original.PopulationSize
            ? changed
            : throw new ArgumentException("WithParameters must return its argument with changes, as in p => p with { C1 = 0 }.");

    private static void RequireRoom(Model model, Setup setup)
    {
        var (n, lambda) = ((long)setup.Dimension, setup.PopulationSize);
        if (model.IsDense && !Buffers.Fit(n * n, copies: 6))
        {
            throw new ArgumentException(Invariant(
                $"In dimension {n}, {model.Name} needs about {Buffers.Gigabytes(n * n, 6)} for its matrices, which cannot fit in memory. Use Cma.LimitedMemory or Cma.Separable."));
        }

        if (model.IsDense && !Buffers.Fit(n * lambda, copies: 4))
        {
            throw new ArgumentException(Invariant(
                $"A population size of {lambda} in dimension {n} needs about {Buffers.Gigabytes(n * lambda, 4)}, which cannot fit in memory. Use a smaller one."));
        }
    }
}
