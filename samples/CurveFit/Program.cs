// Fits the model of a NIST StRD nonlinear regression file, from NIST's far start, and compares with the certified result.
using Cmaes.Functional;
using CurveFit;

if (args is not [var path])
{
    Console.Error.WriteLine("Usage: CurveFit <path of a NIST StRD file, such as Thurber.dat>");
    return 2;
}

NistDataset data;
try
{
    data = NistDataset.Read(path);
}
catch (Exception unreadable) when (unreadable is IOException or InvalidDataException or UnauthorizedAccessException or ArgumentException)
{
    Console.Error.WriteLine($"{path}: {unreadable.Message}");
    return 2;
}

// The parameters differ by orders of magnitude, so each is searched on the scale of its start value.
Vec start = data.Starts[0];
Result fit = Cma.Recommended(start, sigma: 0.3)
    .WithScales(start.Map(Math.Abs))
    .Ipop()
    .Minimize(data.ResidualSumOfSquares, Stop.Evaluations(100_000));

Console.WriteLine($"{data.Name,-24} {"found",18} {"certified",18}");
foreach (var (i, value) in fit.Best.Point.Index())
{
    Console.WriteLine($"{$"b{i + 1}",-24} {value,18:E9} {data.Certified[i],18:E9}");
}

Console.WriteLine($"{"residual sum of squares",-24} {fit.Best.Value,18:E9} {data.CertifiedResidual,18:E9}");
Console.WriteLine(fit.Best.Value <= data.Target ? "The certified residual is reached." : "The certified residual is not reached.");
return fit.Best.Value <= data.Target ? 0 : 1;
