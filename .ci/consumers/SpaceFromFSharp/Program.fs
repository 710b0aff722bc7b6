open Cmaes.Functional

type Part = { Rate: float; Metal: string }

let space =
    Space.Log("rate", 1e-6, 1e-1)
        .SelectMany((fun _ -> Space.Choice("metal", [ "steel"; "brass"; "zinc" ])), (fun rate metal -> { Rate = rate; Metal = metal }))

let cost part = (log10 part.Rate + 3.0) ** 2.0 + (if part.Metal = "zinc" then 0.0 else 1.0)
let found = space.Minimize(cost, budget = 200L, seed = 7L)
let limited = space.SubjectTo(fun part -> part.Rate - 1e-4).Maximize((fun part -> -(cost part)), 300L, options = SpaceOptions(Workers = 2))

printfn $"{found}\n{limited}"
exit (if found.Best.Metal = "zinc" && found.Value < 1e-8 && limited.Best.Rate <= 1e-4 && limited.Value > -1.01 then 0 else 1)
