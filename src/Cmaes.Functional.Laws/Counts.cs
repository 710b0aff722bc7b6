namespace Cmaes.Functional;

internal static class Counts
{
    public static int Checked(int count, string name, int most = int.MaxValue) => count >= 1 && count <= most
        ? count
        : throw new ArgumentOutOfRangeException(name, Invariant($"{name} is {count}, but must be from 1 to {most}."));
}
