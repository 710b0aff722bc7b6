using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace Cmaes.Functional;

/// <summary>
/// The values of type <typeparamref name="T"/> that a search may try, as a LINQ query over named variables. A later variable's bounds, and whether it
/// exists at all, may depend on earlier values. The query must be a pure function of them.
/// </summary>
/// <remarks>
/// A space is an immutable description. On first use its query is run on trial values to find all variables, and one that cannot be searched is refused
/// with an <see cref="ArgumentException"/> that names the variable. A <i>point</i> is a vector with the real value of each of <see cref="Variables"/>.
/// </remarks>
/// <typeparam name="T">What the objective takes.</typeparam>
public sealed partial class Space<T>
{
    private Layout? layout;

    internal Space(Func<Walk, T> read, Action<Walk>? visit = null) => (Read, Visit) = (read, visit ?? (walk => read(walk)));

    /// <summary>All variables, of every branch, in the order in which a point holds them.</summary>
    /// <exception cref="ArgumentException">The query cannot be searched.</exception>
    public IReadOnlyList<Variable> Variables => Layout.Variables;

    internal Func<Walk, T> Read { get; }

    /// <summary>Meets the same variables as <see cref="Read"/>, without making the final value.</summary>
    internal Action<Walk> Visit { get; }

    /// <summary>The variable, if the space is one plain real number.</summary>
    internal Variable? Real { get; init; }

    internal Layout Layout => Volatile.Read(ref layout) ?? LazyInitializer.EnsureInitialized(ref layout, () => Survey.Of(Visit, walk => Read(walk)));

    /// <summary>The same variables, with a function applied to the value.</summary>
    public Space<TResult> Select<TResult>(Func<T, TResult> selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return new(walk => selector(Read(walk)), Visit);
    }

    /// <summary>These variables, and then those of a space that may depend on their value.</summary>
    public Space<TNext> SelectMany<TNext>(Func<T, Space<TNext>> next) => SelectMany(next, (_, second) => second);

    /// <summary>These variables, and then those of a space that may depend on their value, with both values joined.</summary>
    public Space<TResult> SelectMany<TNext, TResult>(Func<T, Space<TNext>> next, Func<T, TNext, TResult> join)
    {
        ArgumentNullException.ThrowIfNull(next);
        ArgumentNullException.ThrowIfNull(join);
        (T First, Space<TNext> Second) Begin(Walk walk)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            var first = Read(walk);
            walk.Branch();
            return (first, next(first) ?? throw new ArgumentException("A branch of the query is null. Give Space.Constant(value) for one without variables."));
        }

        return new(
            walk =>
            {
                var (first, second) = Begin(walk);
                return join(first, second.Read(walk));
            },
            walk =>
            {
                Begin(walk).Second.Visit(walk);

                // Rules out a tail call, which would hide an endless query from the check of the stack.
                GC.KeepAlive(walk);
            });
    }

    /// <summary>Not available: a yes or no does not tell a search which way to go.</summary>
    /// <exception cref="NotSupportedException">Always.</exception>
    [Obsolete("A space cannot search a where clause. Let a bound depend on an earlier variable, or use SubjectTo(x => excess).", error: true)]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Space<T> Where(Func<T, bool> predicate) => throw new NotSupportedException("A space cannot search a where clause. Use SubjectTo.");

    /// <summary>Asks for <c>constraint(x) &lt;= 0</c>. The objective is also given infeasible values, and the answer is the best feasible one.</summary>
    /// <param name="constraint">A pure function. NaN counts as infeasible. Within a branch of a query, it holds only there.</param>
    public Space<T> SubjectTo(Func<T, double> constraint) => Constrained(Require.NotNull(constraint), 0);

    /// <summary>Asks for <c>|constraint(x)| &lt;= tolerance</c>.</summary>
    /// <exception cref="ArgumentException">The tolerance is not positive and finite.</exception>
    public Space<T> SubjectToEquality(Func<T, double> constraint, double tolerance = 1e-6) =>
        Constrained(Require.NotNull(constraint), Require.Positive(tolerance));

    /// <summary>Declares constraints whose values the objective returns in <see cref="Outcome.Constraints"/>: inequalities first. Call it once.</summary>
    /// <param name="inequalities">How many values must be at most 0.</param>
    /// <param name="equalities">How many values, after those, must be 0.</param>
    /// <param name="tolerance">How far from 0 an equality's value may be.</param>
    /// <exception cref="ArgumentException">A count is negative, both are 0, or the tolerance is not positive and finite.</exception>
    public Space<T> SubjectToOutcomes(int inequalities, int equalities = 0, double tolerance = 1e-6)
    {
        Require.That(equalities, equalities >= 0, "at least 0");
        Require.That(inequalities, inequalities >= (equalities == 0 ? 1 : 0), "at least 1, or 0 if there are equalities");
        var told = new ToldConstraints(inequalities, equalities, Require.Positive(tolerance));
        Walk Expecting(Walk walk)
        {
            walk.Expect(told);
            return walk;
        }

        return new(walk => Read(Expecting(walk)), walk => Visit(Expecting(walk)));
    }

    /// <summary>The value that a point stands for. The two numbers that <see cref="TrialInfo.Appending"/> adds are ignored.</summary>
    /// <exception cref="ArgumentException">The point has another length than <see cref="Variables"/>, or no label's index where it needs one.</exception>
    public T Decode(ReadOnlySpan<double> point)
    {
        var copy = Buffers.Fresh(point.Length);
        point.CopyTo(copy);
        return Decode(Vec.Own(copy));
    }

    /// <inheritdoc cref="Decode(ReadOnlySpan{double})"/>
    [System.Runtime.CompilerServices.OverloadResolutionPriority(1)]
    public T Decode(Vec point) => Read(new PointReading(Layout, Checked(point)));

    /// <summary>A random value, with each variable uniform on its own scale. The constraints are not looked at.</summary>
    public T Draw(RandomKey random) => Decode(Layout.Fill((place, met) => Axis.At(met, random.Uniform(place))));

    /// <summary>The variables that exist at a point, in the query's order, each with its value as text.</summary>
    /// <exception cref="ArgumentException">The point is not finite, or has another length than <see cref="Variables"/>.</exception>
    public IReadOnlyList<KeyValuePair<string, string>> Describe(Vec point) =>
        [.. Layout.Existing(Require.Point(Checked(point))).Select(found => KeyValuePair.Create(found.Variable.Name, found.Variable.Format(found.Value)))];

    /// <summary>The point with these values, as <see cref="Describe"/> gives them. Those of variables that do not exist there are ignored.</summary>
    /// <exception cref="ArgumentException">A name is unknown, or a value is missing or not allowed. The message names the variable.</exception>
    public Vec Parse(IEnumerable<KeyValuePair<string, string>> values)
    {
        var texts = new Dictionary<string, string>();
        foreach (var (name, text) in Require.NotNull(values))
        {
            if (Layout.PlaceOf(name) is null || !texts.TryAdd(name, text))
            {
                throw new ArgumentException($"'{name}' is given twice, or is no variable of this space.", nameof(values));
            }
        }

        return Layout.Fill((_, met) => texts.TryGetValue(met.Name, out var text)
            ? met.Parse(text)
            : throw new ArgumentException($"'{met.Name}' has no value. It is {met.Range()}.", nameof(values)));
    }

    private Vec Checked(Vec point) =>
        point.Count == Layout.Dimension + TrialInfo.Length ? point.Slice(0, Layout.Dimension) : Require.Length(point, Layout.Dimension);

    private Space<T> Constrained(Func<T, double> constraint, double tolerance) => new(
        walk =>
        {
            var value = Read(walk);
            if (walk.Meets(tolerance))
            {
                walk.Measured(constraint(value));
            }

            return value;
        },
        walk =>
        {
            Visit(walk);
            walk.Meets(tolerance);
        });
}
