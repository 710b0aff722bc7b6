using Cmaes.Functional;

var report = Laws.Check(Cma.Separable, [Laws.RankInvariance, Laws.RotationInvariance]);
Console.WriteLine(report);
return report.Verdicts is [{ Holds: true }, { Holds: false }] ? 0 : 1;
