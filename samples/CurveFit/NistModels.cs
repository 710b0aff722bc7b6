using static System.Math;

namespace CurveFit;

/// <summary>y as a function of the parameters b and the predictor x.</summary>
internal delegate double NistModel(ReadOnlySpan<double> b, double x);

/// <summary>The models that the datasets' headers state, with their numbers of parameters.</summary>
internal static class NistModels
{
    public static (int Parameters, NistModel Model) Named(string name) => name switch
    {
        "Bennett5" => (3, (b, x) => b[0] * Pow(b[1] + x, -1 / b[2])),
        "BoxBOD" or "Misra1a" => (2, (b, x) => b[0] * (1 - Exp(-b[1] * x))),
        "Chwirut1" => (3, (b, x) => Exp(-b[0] * x) / (b[1] + b[2] * x)),
        "DanWood" => (2, (b, x) => b[0] * Pow(x, b[1])),
        "ENSO" => (9, (b, x) => b[0] + Wave(b[1], b[2], x / 12) + Wave(b[4], b[5], x / b[3]) + Wave(b[7], b[8], x / b[6])),
        "Eckerle4" => (3, (b, x) => b[0] / b[1] * Exp(-0.5 * Square((x - b[2]) / b[1]))),
        "Gauss1" or "Gauss2" => (8, (b, x) => b[0] * Exp(-b[1] * x) + b[2] * Exp(-Square((x - b[3]) / b[4])) + b[5] * Exp(-Square((x - b[6]) / b[7]))),
        "Kirby2" => (5, (b, x) => (b[0] + x * (b[1] + x * b[2])) / (1 + x * (b[3] + x * b[4]))),
        "Lanczos1" or "Lanczos3" => (6, (b, x) => b[0] * Exp(-b[1] * x) + b[2] * Exp(-b[3] * x) + b[4] * Exp(-b[5] * x)),
        "MGH09" => (4, (b, x) => b[0] * (x * x + x * b[1]) / (x * x + x * b[2] + b[3])),
        "MGH10" => (3, (b, x) => b[0] * Exp(b[1] / (x + b[2]))),
        "Misra1b" => (2, (b, x) => b[0] * (1 - 1 / Square(1 + b[1] * x / 2))),
        "Misra1d" => (2, (b, x) => b[0] * b[1] * x / (1 + b[1] * x)),
        "Rat42" => (3, (b, x) => b[0] / (1 + Exp(b[1] - b[2] * x))),
        "Thurber" => (7, (b, x) => (b[0] + x * (b[1] + x * (b[2] + x * b[3]))) / (1 + x * (b[4] + x * (b[5] + x * b[6])))),
        _ => throw new InvalidDataException($"The model of the dataset '{name}' is not known. Add it to NistModels.cs."),
    };

    private static double Square(double x) => x * x;

    private static double Wave(double cosine, double sine, double turns) => cosine * Cos(2 * PI * turns) + sine * Sin(2 * PI * turns);
}
