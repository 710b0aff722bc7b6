#:package Cmaes.Functional@CMAES_VERSION
using Cmaes.Functional;

var result = Cma.Minimize(x => x[0] * x[0] + x[1] * x[1], start: [3, 3], sigma: 1, stop: Stop.Target(1e-10));
Console.WriteLine(result);
return result.Reason.Kind == StopKind.Target ? 0 : 1;
