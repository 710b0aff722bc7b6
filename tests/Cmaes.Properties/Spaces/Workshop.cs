namespace Cmaes.Properties.Spaces;

internal sealed record Part(double Rate, double Angle, double Gauge, string Metal);

/// <summary>A small mixed problem, whose best angle lies beside the seam.</summary>
internal static class Workshop
{
    public static IReadOnlyList<string> Metals { get; } = ["steel", "brass", "zinc", "tin", "lead"];

    public static Space<Part> Parts(double mostGauge = 3, IEnumerable<string>? metals = null) =>
        from rate in Space.Log("rate", 1e-6, 1e-1)
        from angle in Space.Periodic("angle", 0, 360)
        from gauge in Space.Stepped("gauge", 0.5, mostGauge, step: 0.1)
        from metal in Space.Choice("metal", metals ?? Metals)
        select new Part(rate, angle, gauge, metal);

    public static double Cost(Part part) =>
        Square(Math.Log10(part.Rate / 3e-5)) + 1 - Math.Cos((part.Angle - 357) * Math.PI / 180) + Square(part.Gauge - 2.3) + (part.Metal == "tin" ? 0 : 0.5);

    public static double Square(double x) => x * x;

    /// <summary>The objective, noting what it is given.</summary>
    public static Func<T, double> Noting<T>(Func<T, double> objective, List<T> calls) => input =>
    {
        lock (calls)
        {
            calls.Add(input);
        }

        return objective(input);
    };

    /// <summary>All that a search of the space is asked to evaluate.</summary>
    public static List<T> Calls<T>(this Space<T> space, Func<T, double> objective, long budget, long seed = 1, SpaceOptions? options = null)
    {
        List<T> calls = [];
        space.Minimize(Noting(objective, calls), budget, seed, options);
        return calls;
    }
}
