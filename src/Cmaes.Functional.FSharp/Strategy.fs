namespace Cmaes.Functional.FSharp

open Cmaes.Functional

/// Strategies from a start point and a step size, and combinators that take the strategy last.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Strategy =
    /// Chooses the methods itself, restarts included, within a budget of evaluations.
    let auto (mean: float[]) (sigma: float) (budget: int) : Strategy = Cma.Auto(Convert.vec mean, sigma, budget)

    /// The active CMA-ES of Hansen's tutorial.
    let full (mean: float[]) (sigma: float) : Strategy = Cma.Full(Convert.vec mean, sigma)

    /// The single run that measured best for the dimension.
    let recommended (mean: float[]) (sigma: float) : Strategy = Cma.Recommended(Convert.vec mean, sigma)

    /// Scales and a few directions, in linear time.
    let lowRank (mean: float[]) (sigma: float) : Strategy = Cma.LowRank(Convert.vec mean, sigma)

    /// Keeps every evaluated point between two corners.
    let within (lower: float[]) (upper: float[]) (strategy: Strategy) : Strategy =
        strategy.Within(Convert.vec lower, Convert.vec upper)

    /// Gives the objective whole numbers in the variables with these zero-based indices.
    let withIntegers (indices: int seq) (strategy: Strategy) : Strategy = strategy.WithIntegers indices

    /// Asks for g x ≤ 0.
    let subjectTo (g: float[] -> float) (strategy: Strategy) : Strategy =
        Constraining.SubjectTo(strategy, [ Convert.objective g ])

    /// Asks for |h x| ≤ tolerance.
    let subjectToEquality (tolerance: float) (h: float[] -> float) (strategy: Strategy) : Strategy =
        Constraining.SubjectToEquality(strategy, Convert.objective h, tolerance)

    /// For an objective that gives another value each time. It takes the adaptive method.
    let noisy (strategy: Strategy) : Strategy = strategy.Noisy(NoiseHandling.Adaptive)

    /// Seeks high values.
    let maximizing (strategy: Strategy) : Strategy = strategy.Maximizing()

    /// Ranks most samples by a model, to save evaluations.
    let withSurrogate (strategy: Strategy) : Strategy = strategy.WithSurrogate()

    /// Restarts, each time with twice the population.
    let ipop (strategy: Strategy) : Strategy = strategy.Ipop()

    /// Restarts that share the evaluations between large populations and short runs.
    let bipop (strategy: Strategy) : Strategy = strategy.Bipop()

    /// Restarts as a pure function of the finished runs, oldest first, says. None ends the search.
    let restart (policy: Run list -> RunPlan option) (strategy: Strategy) : Strategy =
        let next (finished: System.Collections.Generic.IReadOnlyList<Run>) =
            match policy (List.ofSeq finished) with
            | Some plan -> LanguageExt.Option<RunPlan>.Some plan
            | None -> LanguageExt.Option<RunPlan>.None

        strategy.Restart(System.Func<_, _> next)

    /// Sets λ, the number of samples in a generation.
    let withPopulationSize (size: int) (strategy: Strategy) : Strategy = strategy.WithPopulationSize size

    /// Gives variable i the initial standard deviation sigma * scales[i].
    let withScales (scales: float[]) (strategy: Strategy) : Strategy = strategy.WithScales(Convert.vec scales)

    /// Changes parameters by a pure function, such as _.With(c1 = 0.0).
    let withParameters (change: Parameters -> Parameters) (strategy: Strategy) : Strategy = strategy.WithParameters change

    /// Adapts σ by another rule.
    let withStepSizeRule (rule: StepSizeRule) (strategy: Strategy) : Strategy = strategy.WithStepSizeRule rule

    /// Updates by other equations, such as an object expression that overrides one.
    let withEquations (equations: Equations) (strategy: Strategy) : Strategy = strategy.WithEquations equations

    /// Replaces the criteria by which a single run has ended.
    let endingWhen (criteria: Stop) (strategy: Strategy) : Strategy = strategy.EndingWhen criteria

    /// The first state. The same seed and values give the same run, bit for bit.
    let start (seed: int64) (strategy: Strategy) : State = strategy.Start seed
