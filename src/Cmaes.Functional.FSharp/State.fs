namespace Cmaes.Functional.FSharp

open Cmaes.Functional

/// The points that a state asks for.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Samples =
    /// A copy of each point.
    let toArrays (samples: Samples) : float[][] = [| for point in samples -> point.ToArray() |]

    /// The points with the function's values.
    let evaluate (f: float[] -> float) (samples: Samples) : Population = samples.Evaluate(Convert.objective f)

    /// The points with values computed elsewhere, in the same order.
    let withValues (values: float seq) (samples: Samples) : Population = samples.With values

/// Stepping, reading and editing a state. Every function is pure.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module State =
    /// The points to evaluate next.
    let ask (state: State) : Samples = state.Ask()

    /// The transition: the state after learning from a population.
    let tell (state: State) (population: Population) : State = state.Tell population

    /// One round: ask, evaluate and tell.
    let step (f: float[] -> float) (state: State) : State = ask state |> Samples.evaluate f |> tell state

    /// The states after each round, lazily, up to the first that has ended.
    let evolve (f: float[] -> float) (state: State) : State seq = SearchExtensions.Evolve(state, Convert.objective f)

    /// The states up to and including the first at which the rule holds.
    let until (stop: Stop) (states: State seq) : State seq = states.Until stop

    /// The best point told so far, once an evaluation has succeeded.
    let best (state: State) : Candidate option = Convert.option state.Best

    /// Why going on would be a waste, once it would be.
    let ended (state: State) : StopReason option = Convert.option state.Ended

    /// The mean, in the user's coordinates.
    let mean (state: State) : float[] = state.Distribution.Mean.ToArray()

    /// The step size σ.
    let sigma (state: State) : float = state.Distribution.Sigma

    /// Moves the mean, in the user's coordinates.
    let withMean (mean: float[]) (state: State) : State = state.WithMean(Convert.vec mean)

    /// Sets the step size σ.
    let withSigma (sigma: float) (state: State) : State = state.WithSigma sigma

    /// Takes other randomness from here on.
    let reseed (seed: int64) (state: State) : State = state.Reseed seed

    /// The plain state under all combinators, with its paths and parameters.
    let plain (state: State) : CmaState = state.Plain()

    /// Edits the plain state under all combinators, as with fun s -> s.With(paths = …).
    let withPlain (edit: CmaState -> CmaState) (state: State) : State = state.WithPlain edit

    /// Changes the current run's parameters, as with _.With(cMu = 0.0).
    let withParameters (change: Parameters -> Parameters) (state: State) : State =
        withPlain (fun s -> s.With(parameters = change s.Parameters)) state
