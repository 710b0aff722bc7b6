/// Between the library's types and F#'s own.
module internal Cmaes.Functional.FSharp.Convert

open Cmaes.Functional

let vec (elements: float[]) : Vec = Vec.From elements

let objective (f: float[] -> float) : Objective = Objective(fun x -> f (x.ToArray()))

let option (value: LanguageExt.Option<'T>) : 'T option = Seq.tryHead (value.ToArray())

let result (value: LanguageExt.Fin<'T>) : Result<'T, StorageFault * string> =
    value.Match((fun found -> Ok found), fun (error: LanguageExt.Common.Error) -> Error(enum error.Code, error.Message))
