namespace Cmaes.Functional.FSharp

open Cmaes.Functional

/// Search spaces over your own types. The variables are made by Space.Real, Space.Choice and the others.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Space =
    /// The same variables, with a function applied to their value.
    let map (f: 'T -> 'U) (space: Space<'T>) : Space<'U> = space.Select f

    /// The variables of both, where the second's may depend on the first's value.
    let bind (f: 'T -> Space<'U>) (space: Space<'T>) : Space<'U> = space.SelectMany f

    /// Asks for g x ≤ 0.
    let subjectTo (g: 'T -> float) (space: Space<'T>) : Space<'T> = space.SubjectTo g

    /// Searches for the lowest value within a budget of evaluations.
    let minimize (f: 'T -> float) (budget: int) (seed: int64) (space: Space<'T>) : Solution<'T> =
        space.Minimize(System.Func<'T, float> f, int64 budget, seed)

    /// Searches for the highest value within a budget of evaluations.
    let maximize (f: 'T -> float) (budget: int) (seed: int64) (space: Space<'T>) : Solution<'T> =
        space.Maximize(System.Func<'T, float> f, int64 budget, seed)

/// The builder behind space { … }.
[<Sealed>]
type SpaceBuilder internal () =
    /// let! x = variable, followed by more variables.
    member _.Bind(space: Space<'T>, next: 'T -> Space<'U>) : Space<'U> = Space.bind next space

    /// let! x = variable, followed by return.
    member _.BindReturn(space: Space<'T>, f: 'T -> 'U) : Space<'U> = Space.map f space

    /// return value.
    member _.Return(value: 'T) : Space<'T> = Space.Constant value

    /// return! space.
    member _.ReturnFrom(space: Space<'T>) : Space<'T> = space

/// The computation expressions.
[<AutoOpen>]
module Builders =
    /// A search space, with let! for each variable.
    let space = SpaceBuilder()
