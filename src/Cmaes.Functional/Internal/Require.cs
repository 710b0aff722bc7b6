using System.Runtime.CompilerServices;

namespace Cmaes.Functional;

/// <summary>Argument checks that name the argument and say what is allowed. Each returns what it checked.</summary>
internal static class Require
{
    public static T NotNull<T>(T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw new ArgumentNullException(name);

    public static Vec Length(Vec value, int length, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value.Count == length
            ? value
            : throw new ArgumentException(Invariant($"{name} has {value.Count} elements, but the dimension is {length}. Give one for each variable."), name);

    /// <summary>A point: at least one element, all finite.</summary>
    public static Vec Point(Vec value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value.Count == 0 ? throw new ArgumentException($"{name} is empty. Give one finite number for each variable.", name)
        : Numerics.Vectors.AllFinite(value) ? value
        : Each(value, double.IsFinite, "a finite number", name);

    public static Vec Point(Vec value, int dimension, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Point(Length(value, dimension, name), name);

    public static Vec Each(Vec value, Predicate<double> allowed, string description, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Array.FindIndex(value.Backing, x => !allowed(x)) is >= 0 and var i
            ? throw new ArgumentException(Invariant($"{name}[{i}] is {value[i]}, but must be {description}."), name)
            : value;

    public static T That<T>(T value, bool holds, string description, [CallerArgumentExpression(nameof(value))] string name = "") =>
        holds ? value : throw new ArgumentOutOfRangeException(name, Invariant($"{name} is {value}, but must be {description}."));

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value, value > 0 && double.IsFinite(value), "a finite number above 0", name);
}
