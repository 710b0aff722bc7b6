// The library from F#: a search by |>, states as values, an equation of one's own, a checkpoint and a space.
open System.IO
open Cmaes.Functional
open Cmaes.Functional.FSharp

let rosenbrock (x: float[]) =
    Array.pairwise x |> Array.sumBy (fun (a, b) -> 100.0 * pown (a * a - b) 2 + pown (a - 1.0) 2)

let strategy =
    Strategy.full (Array.zeroCreate 4) 0.5
    |> Strategy.within (Array.create 4 -2.0) (Array.create 4 2.0)
    |> Strategy.subjectTo (fun x -> x[0] - 0.5)
    |> Strategy.withParameters _.With(c1 = 0.0)

let result = strategy |> Search.minimize rosenbrock (Stop.Evaluations 5_000L) 7L
printfn $"best {result.Best.Value:F4}, with x[0] = {result.Best.Point[0]:F4}"

let first = strategy |> Strategy.start 7L
let second = first |> State.ask |> Samples.evaluate rosenbrock |> State.tell first

let edited =
    second
    |> State.withMean [| 0.4; 0.2; 0.0; 0.0 |]
    |> State.withParameters _.With(cMean = 0.5)

let sigmas = edited |> State.evolve rosenbrock |> Seq.map State.sigma |> Seq.truncate 100 |> Seq.toList
printfn $"σ falls from {List.head sigmas:G2} to {List.last sigmas:G2}"

let fixedSigma =
    { new Equations() with
        member _.LogSigmaChange(_, _) = 0.0 }

let frozen = strategy |> Strategy.withEquations fixedSigma |> Strategy.start 7L |> State.step rosenbrock

let path = "run.json"
edited |> Checkpoint.save path

let loaded =
    match strategy |> Checkpoint.load path with
    | Ok state -> state
    | Error(_, message) -> failwith message

File.Delete path

type Beam = { Width: float; Ribs: int; Metal: string }

let beams =
    space {
        let! width = Space.Real("width", 1.0, 10.0)
        let! ribs = Space.Integer("ribs", 0, 6)
        let! metal = Space.Choice("metal", [ "steel"; "brass"; "zinc" ])
        return { Width = width; Ribs = ribs; Metal = metal }
    }

let cost beam =
    pown (beam.Width - 4.0) 2 + float (abs (beam.Ribs - 2)) + (if beam.Metal = "brass" then 0.0 else 1.0)

let found = beams |> Space.minimize cost 500 7L
printfn $"{found.Best.Metal}, {found.Best.Ribs} ribs, {found.Best.Width:F2} wide"

let twice (finished: Run list) = if finished.Length < 2 then Some(RunPlan(PopulationSize = 20)) else None
let restarted = Strategy.full [| 3.0 |] 1.0 |> Strategy.restart twice |> Search.minimize (fun x -> abs x[0]) Stop.Never 1L

let checks =
    [ "the constraint is active", abs (result.Best.Point[0] - 0.5) < 1e-3
      "only a told state has a best point", (State.best first, (State.best second).IsSome) = (None, true)
      "the equation holds σ", State.sigma frozen = State.sigma first
      "the checkpoint keeps the edit", loaded = edited
      "a missing file is an error", (strategy |> Checkpoint.load path |> Result.mapError fst) = Error StorageFault.NotFound
      "the space finds the beam", (found.Best.Metal, found.Best.Ribs) = ("brass", 2)
      "the policy restarts once", restarted.State.Restarts = 1
      "a lambda over a span needs no type", strategy.Minimize((fun x -> x[1] * x[1]), Stop.Generations 2L).HasBest ]

for name, holds in checks do
    if not holds then failwith $"Not so: {name}."
