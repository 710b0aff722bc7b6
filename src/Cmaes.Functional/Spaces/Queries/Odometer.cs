namespace Cmaes.Functional;

/// <summary>Counts through all ways through a query. It has a digit for each variable met, and how many values that takes may depend on the digits before it.</summary>
internal sealed class Odometer(Vec digits)
{
    private readonly List<double> sizes = [];

    /// <summary>The digit of the next variable, which has this many values.</summary>
    public double Turn(double size)
    {
        sizes.Add(size);
        return Digit(sizes.Count - 1);
    }

    /// <summary>The digits of the next way, counting only the first variables met; null after the last.</summary>
    public Vec? Next(int counted = int.MaxValue)
    {
        for (var last = Math.Min(counted, sizes.Count) - 1; last >= 0; last--)
        {
            if (Digit(last) + 1 < sizes[last])
            {
                return Vec.Generate(last + 1, i => i < last ? Digit(i) : Digit(i) + 1);
            }
        }

        return null;
    }

    private double Digit(int place) => place < digits.Count ? Math.Min(digits[place], sizes[place] - 1) : 0;
}
