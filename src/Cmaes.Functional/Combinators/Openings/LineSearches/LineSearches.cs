namespace Cmaes.Functional;

/// <summary>
/// A global search along every variable at once, if <see cref="Separability"/> holds. Each round moves each variable alone from one
/// point. The next begins at the point that has all the gains, whose value shows again whether they add up.
/// </summary>
internal sealed record LineSearches : LocalSearch
{
    // It ends after this many rounds without a gain, and as many again as had passed at the last gain.
    private const int Patience = 40;

    private const double RelativeNoise = 1e-15;

    // Gains below this part of all that it has gained are rounding, even where the values tend to 0.
    private const double PartOfGains = 1e-24;

    public LineSearches(Terrain ground, RandomKey random, int batch)
    {
        (Ground, Random, Batch) = (ground, random, batch);
        Point = ground.Start;
    }

    public override double Sigma => Ground.Sigma;

    /// <summary>Whether the objective passed the test, so that the point may have moved.</summary>
    public bool HasBegun => Lines.Count > 0;

    private Terrain Ground { get; }

    private RandomKey Random { get; }

    private int Batch { get; }

    /// <summary>The values at the test's two corners, once its first split has held.</summary>
    private Vec Corners { get; init; }

    /// <summary>One for each free variable, with values above that at <see cref="LocalSearch.Point"/>; none during the test.</summary>
    private ValueList<Section> Lines { get; init; }

    /// <summary>The coming round's variables, as indices into the lines, and their places.</summary>
    private ValueList<(int Line, double Place)> Probes { get; init; }

    /// <summary>The sum of the last round's gains. If there were any, <see cref="LocalSearch.Value"/> is only foretold.</summary>
    private double Gain { get; init; }

    private int Round { get; init; }

    private int LastGainfulRound { get; init; }

    public override Samples Points()
    {
        if (Lines.Count == 0)
        {
            return Ground.Listed(TestPoints());
        }

        var moves = Probes.Select(probe => (Ground.Free[probe.Line], probe.Place));
        return Terrain.Moves(Point, Gain > 0 ? moves.Prepend((0, Point[0])) : moves);
    }

    public override LocalSearch After(Population results) => Lines.Count == 0 ? AfterTest(results.Values) : AfterProbes(results.Values);

    public override Snapshot Save() => base.Save()
        .With("corners", Corners)
        .With("lines", Lines.Select(line => line.Save()))
        .With("probes", Probes.Select(probe => Snapshot.Empty.With("line", probe.Line).With("place", probe.Place)))
        .With("gain", Gain)
        .With("round", Round)
        .With("lastGainfulRound", LastGainfulRound);

    public override LocalSearch Restore(Snapshot saved) => (LineSearches)base.Restore(saved) with
    {
        Corners = saved.GetVec("corners"),
        Lines = [.. saved.GetList("lines").Select(Section.Restore)],
        Probes = [.. saved.GetList("probes").Select(probe => ((int)probe.GetInteger("line", 0, Ground.Free.Count - 1), probe.GetNumber("place")))],
        Gain = saved.GetNumber("gain"),
        Round = (int)saved.GetInteger("round", 0, int.MaxValue),
        LastGainfulRound = (int)saved.GetInteger("lastGainfulRound", 0, int.MaxValue),
    };

    /// <summary>The corners and the first split, which is enough for most objectives to fail; then the other splits.</summary>
    private IEnumerable<Vec> TestPoints()
    {
        var (far, splits) = (Ground.Clip(Point + Ground.StepInside(Point, Random)), Separability.Splits(Ground));
        IEnumerable<Vec> Halves(int split) => Separability.Halves(Ground, Point, far, split);
        return splits == 0 ? [Point]
            : Corners.Count == 0 ? [Point, far, .. Halves(0)]
            : Enumerable.Range(1, splits - 1).SelectMany(Halves);
    }

    private LineSearches AfterTest(Vec values)
    {
        var (corners, halves) = Corners.Count > 0 ? (Corners, values)
            : values.Count == 1 ? (values, default)
            : (values[..2], values[2..]);
        var tested = this with { Value = Ranks.Cost(corners[0]), Corners = corners };
        var holds = double.IsFinite(corners[0])
            && halves.Chunk(2).All(pair => Separability.Holds(corners[0], corners[1], pair[0], pair[1]));
        return !holds ? tested with { Status = LocalStatus.Declined }
            : Corners.Count == 0 && Separability.Splits(Ground) > 1 ? tested
            : (tested with { Lines = [.. Ground.Free.Select(i => new Section([Point[i]], [0]))] }).Planned();
    }

    private LineSearches AfterProbes(Vec values)
    {
        var value = Gain > 0 ? values[0] : Value;
        if (!Separability.AddsUp(value - Value, Gain, Math.Abs(Value) + Math.Abs(Corners[0])))
        {
            return this with { Value = Ranks.Cost(value), Status = LocalStatus.Declined };
        }

        var (lines, point, gain) = (Lines.AsSpan().ToArray(), Point.ToArray(), 0.0);
        foreach (var (k, (line, place)) in Probes.Index())
        {
            lines[line] = lines[line].With(place, values[values.Count - Probes.Count + k] - value);
        }

        for (var k = 0; k < lines.Length; k++)
        {
            var (lowest, least) = (lines[k].Places[lines[k].Lowest], lines[k].Values[lines[k].Lowest]);
            if (least < 0)
            {
                point[Ground.Free[k]] = lowest;
                lines[k] = lines[k] with { Values = lines[k].Values.Map(height => height - least) };
                gain -= least;
            }
        }

        var gainful = gain > 10 * RelativeNoise * Math.Abs(value) + PartOfGains * (Corners[0] - value);
        var next = this with { Lines = new(lines), Point = Vec.Own(point), Value = value - gain, Gain = gain, Round = Round + 1 };
        return double.IsFinite(gain)
            ? (next with { LastGainfulRound = gainful ? Round : LastGainfulRound }).Planned()
            : this with { Status = LocalStatus.Declined };
    }

    private LineSearches Planned()
    {
        var each = (Batch + Lines.Count - 1) / Lines.Count;
        var noise = RelativeNoise * Math.Abs(Value) + PartOfGains * (Corners[0] - Value);
        IEnumerable<(int, double)> Along(Section line, int k) =>
            new BrentStep(line, Ground, Ground.Free[k], Math.Abs(noise))
                .Places(Round, each, Random.For(Round).Uniform(k)).Select(place => (k, place));
        ValueList<(int, double)> probes = Round > Patience + 2 * LastGainfulRound ? [] : [.. Lines.SelectMany(Along)];
        return this with { Probes = probes, Status = probes.Count == 0 && Gain == 0 ? LocalStatus.Converged : LocalStatus.Running };
    }
}
