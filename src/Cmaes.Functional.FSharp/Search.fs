namespace Cmaes.Functional.FSharp

open Cmaes.Functional

/// Running a search to its result.
[<RequireQualifiedAccess>]
module Search =
    /// Searches for the lowest value until the strategy has ended or the rule holds.
    let minimize (f: float[] -> float) (stop: Stop) (seed: int64) (strategy: Strategy) : Result =
        SearchExtensions.Minimize(strategy, Convert.objective f, stop, seed)

    /// Searches for the highest value until the strategy has ended or the rule holds.
    let maximize (f: float[] -> float) (stop: Stop) (seed: int64) (strategy: Strategy) : Result =
        SearchExtensions.Maximize(strategy, Convert.objective f, stop, seed)

    /// Goes on from a state, in its own direction. A budget counts from the beginning of the whole search.
    let resume (f: float[] -> float) (stop: Stop) (state: State) : Result = (State.evolve f state).ToResult stop

    /// The best point that was evaluated, unless every evaluation failed.
    let best (result: Result) : Candidate option = if result.HasBest then Some result.Best else None

/// A state in a file.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Checkpoint =
    /// Writes the state so that a crash leaves the old file or the new. It raises an IOException if it cannot.
    let save (path: string) (state: State) : unit = Checkpoint.Save(state, path)

    /// The saved state, or the fault and a message that names the cause.
    let load (path: string) (strategy: Strategy) : Result<State, StorageFault * string> =
        Convert.result (Checkpoint.Load(path, strategy))

    /// The saved state, or the first one if there is no file.
    let loadOrStart (path: string) (seed: int64) (strategy: Strategy) : Result<State, StorageFault * string> =
        Convert.result (Checkpoint.LoadOrStart(path, strategy, seed))
