open Cmaes.Functional

let sphere = Objective(fun x -> x[0] * x[0] + x[1] * x[1])
let stop = Stop.Target 1e-10 ||| Stop.Evaluations 10_000L
let result = Cma.Minimize(sphere, Vec.From [ 3.0; 3.0 ], 1.0, stop)

let sigmas =
    Cma.Full(Vec.Filled(2, 3.0), 1.0).Start(seed = 7L).Evolve(sphere)
    |> Seq.truncate 50
    |> Seq.map _.Distribution.Sigma
    |> Seq.toList

printfn $"{result}"
exit (if result.Reason.Kind = StopKind.Target && List.last sigmas < List.head sigmas then 0 else 1)
