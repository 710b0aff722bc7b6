using System.Globalization;
using Cmaes.Functional;

namespace CurveFit;

/// <summary>One of NIST's Statistical Reference Datasets for nonlinear regression.</summary>
internal sealed record NistDataset(string Name, NistModel Model, IReadOnlyList<Vec> Starts, Vec Certified, double CertifiedResidual, Vec X, Vec Y)
{
    /// <summary>A fit counts as solved within a relative 1e-6. Lanczos1's certified residual is mere rounding, hence the floor.</summary>
    public double Target => Math.Max(CertifiedResidual * (1 + 1e-6), 1e-18);

    public static NistDataset Read(string path)
    {
        var lines = File.ReadAllLines(path).Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).Where(words => words.Length > 0).ToList();
        string After(string label) =>
            lines.Select(words => string.Join(' ', words)).FirstOrDefault(line => line.StartsWith(label + ' ', StringComparison.Ordinal))?[(label.Length + 1)..]
            ?? throw new InvalidDataException($"There is no line '{label}', so this is not a NIST StRD regression file.");

        var name = After("Dataset Name:").Split(' ')[0];
        var (count, model) = NistModels.Named(name);
        var parameters = Enumerable.Range(1, count).Select(i => Numbers(After($"b{i} =").Split(' '), 4)).ToList();
        var rows = lines.SkipWhile(words => words is not ["Data:", "y", "x"]).Skip(1).Select(words => Numbers(words, 2)).ToList();
        if (Numbers([After("Number of Observations:")], 1)[0] is var expected && rows.Count != expected)
        {
            throw new InvalidDataException($"There are {rows.Count} observations after 'Data: y x', but the header says {expected}.");
        }

        static Vec Column(List<Vec> table, int column) => Vec.From(table.Select(row => row[column]));
        var residual = Numbers([After("Residual Sum of Squares:")], 1)[0];
        return new(name, model, [Column(parameters, 0), Column(parameters, 1)], Column(parameters, 2), residual, Column(rows, 1), Column(rows, 0));
    }

    public double ResidualSumOfSquares(ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < X.Count; i++)
        {
            var residual = Y[i] - Model(b, X[i]);
            sum += residual * residual;
        }

        return sum;
    }

    private static Vec Numbers(string[] words, int count) =>
        words.Length == count && words.All(word => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
            ? Vec.From(words.Select(word => double.Parse(word, NumberStyles.Float, CultureInfo.InvariantCulture)))
            : throw new InvalidDataException($"'{string.Join(' ', words)}' should be {count} number(s) with decimal points.");
}
