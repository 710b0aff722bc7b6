namespace Cmaes.Functional;

/// <summary>
/// A query's variables in a fixed order, and the ways between the two vectors that stand for one of its values. A point holds real values, and is what
/// users, evaluators and files see. Coordinates are what a strategy searches.
/// </summary>
internal sealed class Layout
{
    private readonly Action<Walk> visit;
    private readonly Action<Walk> read;
    private readonly Dictionary<string, int> places;
    private readonly Dictionary<object, int> blocks;
    private readonly bool branches;

    public Layout(
        Action<Walk> visit, Action<Walk> read, ValueList<Axis> axes, Dictionary<string, int> places, Dictionary<object, int> blocks,
        Dictionary<double, int> constraints, ToldConstraints? told, bool branches)
    {
        (this.visit, this.read, this.places, this.blocks, this.branches) = (visit, read, places, blocks, branches);
        (Axes, Told) = (axes, told);
        Variables = [.. axes.Select(axis => axis.Variable)];
        Absent = Vec.Generate(axes.Count, i => axes[i].Variable.Lower);
        Constraints = [.. from kind in constraints orderby kind.Key from k in Enumerable.Range(0, kind.Value) select new SpaceConstraint(this, kind.Key, k)];
        IsPlain = !branches && Variables.All(variable => variable is { Kind: VariableKind.Real, Whole: 0 });
        IsFinite = axes.All(axis => axis.IsFixed || axis.Variable.Step > 0);
        HasGuess = Variables.Any(variable => variable.Guess is not null);
        Start = StartCoordinates();
    }

    public ValueList<Axis> Axes { get; }

    public ValueList<Variable> Variables { get; }

    public int Dimension => Axes.Count;

    /// <summary>What a point holds for each variable where that does not exist.</summary>
    public Vec Absent { get; }

    public ValueList<SpaceConstraint> Constraints { get; }

    public ToldConstraints? Told { get; }

    /// <summary>Whether points and coordinates are the same.</summary>
    public bool IsPlain { get; }

    public bool IsFinite { get; }

    /// <summary>Whether points are too long to keep one for each trial.</summary>
    public bool IsWide => Dimension > TrialRecord.LongestPoint;

    public bool HasGuess { get; }

    /// <summary>The coordinates of the guesses, and the centres of the other variables.</summary>
    public Vec Start { get; }

    public int? PlaceOf(string name) => places.TryGetValue(name, out var place) ? place : null;

    public int? PlaceOf(Block block) => blocks.TryGetValue(block.Key, out var first) ? first : null;

    public int PlaceOf(Variable met) => PlaceOf(met.Name) is { } place && Axes[place].Covers(met)
        ? place
        : throw new ArgumentException(
            $"The query cannot be searched: the variable {met}, exists only at so few values of the others that it was not found at the start. " +
            "Let it exist always, or depend on fewer variables.");

    /// <summary>The point whose values a function gives, one after the other, from a variable's place and its bounds there.</summary>
    public Vec Fill(Func<int, Variable, double> choose) => Filled(new Filling(this, choose));

    public Vec PointAt(Vec coordinates) => IsPlain ? coordinates : Filled(new Decoding(this, coordinates.Backing));

    /// <summary>The point of the guesses, with the other variables at these coordinates.</summary>
    public Vec GuessAt(Vec coordinates) =>
        Fill((place, met) => (met.Guess is { } guess ? met.Admitted(guess) : null) ?? Axes[place].Value(met, coordinates[place]));

    /// <summary>The allowed point that is nearest to any finite one.</summary>
    public Vec Nearest(Vec point) => Fill((place, met) => met.Nearest(Axes[place].Local(met, point[place])));

    /// <summary>The variables that exist at an allowed point, in the query's order, each with the bounds and labels that it has there.</summary>
    public List<(int Place, Variable Variable, double Value)> Existing(Vec point)
    {
        var existing = new List<(int, Variable, double)>();
        Fill((place, met) =>
        {
            var value = met.Nearest(Axes[place].Local(met, point[place]));
            existing.Add((place, met, value));
            return value;
        });
        return existing;
    }

    /// <summary>The places of the variables that do not exist at an allowed point, ascending.</summary>
    public ValueList<int> AbsentAt(Vec point) => branches ? [.. Enumerable.Range(0, Dimension).Except(Existing(point).Select(found => found.Place))] : [];

    /// <summary>Such as "rate = 0.01, metal = brass".</summary>
    public string Describe(Vec point) => Descriptions.Of(Existing(point).Select(found => (found.Variable, found.Value)));

    /// <summary>Coordinates that give the nearest allowed point. Where several do, they are those closest to <paramref name="near"/>.</summary>
    public Vec CoordinatesOf(Vec point, Vec near)
    {
        var coordinates = near.ToArray();
        foreach (var (place, met, value) in Existing(point).Where(found => !Axes[found.Place].IsFixed))
        {
            var (axis, coordinate) = (Axes[place], Axes[place].Coordinate(met, value));
            coordinates[place] = met.Kind == VariableKind.Periodic
                ? coordinate + axis.Width * Math.Round((near[place] - coordinate) / axis.Width)
                : Math.Clamp(coordinate, axis.Least, axis.Most);
        }

        return Vec.Own(coordinates);
    }

    /// <summary>The point at some coordinates, and how far each value moves for a unit of its own. Absent variables are shown as if they existed.</summary>
    public (Vec Point, Vec Slopes) Tangent(Vec coordinates)
    {
        var (point, slopes) = (new double[Dimension], new double[Dimension]);
        double Note(int place, Variable met)
        {
            var value = Axes[place].Value(met, coordinates[place]);
            point[place] = Axes[place].Stored(met, value);
            slopes[place] = Axes[place].Slope(met, value);
            return value;
        }

        for (var place = 0; place < Dimension; place++)
        {
            Note(place, Variables[place]);
        }

        Fill(Note);
        return (Vec.Own(point), Vec.Own(slopes));
    }

    /// <summary>The variables that do not exist under the choices at these coordinates, as far as a few values of the others show.</summary>
    public IEnumerable<int> AbsentUnder(Vec coordinates)
    {
        const int Draws = 32;
        var absent = IsWide ? [] : Enumerable.Range(0, Dimension).ToHashSet();
        for (var draw = 0; draw < Draws && absent.Count > 0; draw++)
        {
            var random = RandomKey.FromSeed(draw);
            Fill((place, met) =>
            {
                absent.Remove(place);
                return met.Kind == VariableKind.Choice || draw == 0 ? Axes[place].Value(met, coordinates[place]) : Axis.At(met, draw <= 2 ? draw - 1 : random.Uniform(place));
            });
        }

        return absent.Order();
    }

    /// <summary>Runs the whole query, with its final value and its constraints.</summary>
    public void Read(Walk walk) => read(walk);

    private Vec Filled(Filling walk)
    {
        visit(walk);
        return Vec.Own(walk.Point);
    }

    private Vec StartCoordinates()
    {
        var start = Axes.Select(axis => axis.Centre).ToArray();
        if (!HasGuess)
        {
            return Vec.Own(start);
        }

        double Guessed(int place, Variable met)
        {
            if (met.Guess is not { } guess)
            {
                start[place] = Axes[place].Centre;
                return Axes[place].Value(met, start[place]);
            }

            var value = met.Admitted(guess) ?? throw new ArgumentException(
                $"The guess for '{met.Name}'{(met.Options.Count > 0 ? "" : Invariant($", {guess},"))} is not among its values. It is {met.Range()}.");
            start[place] = Axes[place].IsFixed ? Axes[place].Centre : Math.Clamp(Axes[place].Coordinate(met, value), Axes[place].Least, Axes[place].Most);
            return value;
        }

        // A variable of another branch starts at its guess too. One with a range that depends on others is put right by the walk.
        foreach (var (place, variable) in Variables.Index())
        {
            Guessed(place, variable.Guess is { } guess && variable.Step > 0 && guess >= variable.Lower && guess <= variable.Upper
                ? variable with { Guess = variable.Nearest(guess) }
                : variable);
        }

        Fill(Guessed);
        return Vec.Own(start);
    }
}
