namespace Cmaes.Functional;

/// <summary>A record field that takes no part in the record's equality.</summary>
internal readonly record struct Uncompared<T>(T Value)
{
    public bool Equals(Uncompared<T> other) => true;

    public override int GetHashCode() => 0;
}
