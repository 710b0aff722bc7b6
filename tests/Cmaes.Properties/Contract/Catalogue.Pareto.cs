namespace Cmaes.Properties.Contract;

internal static partial class Catalogue
{
    // Short runs bring splits and scouts into a short test.
    private static Cases ParetoCases => new()
    {
        ["Pareto"] = (m, s) => new FurtherObjectives(Cma.Full(m, s).EndingWhen(Stop.Generations(3)).Pareto(4), 1),
        ["Pareto, three objectives, every problem"] = (m, s) => new FurtherObjectives(
            Cma.Full(m, s).EndingWhen(Stop.Generations(4)).Pareto(5, [1e9, 1e3, 1e3], workers: 12).SubjectTo(x => -x[0]).WithIntegers(0).Within(-4, 4), 2),
    };

    /// <summary>The contracts tell one value, so this adds the squared distances from further points.</summary>
    private sealed record FurtherObjectives(Strategy Inner, int Count) : Combinator(Inner)
    {
        public override string Name => "FurtherObjectives";

        public override Place Place => Place.Goal - 10;

        // To the outside it has one objective, which a contract may maximise.
        internal override Goals? Goals => null;

        public override State Start(RandomKey random) => new Passing(this, random);

        protected internal override Population Measure(Population population)
        {
            var measured = base.Measure(population);
            Vec Further(Vec point) => Vec.Generate(Count, j => point.Select((x, i) => x - (i + j) % 3).Sum(step => step * step));
            return new(measured.Points, measured.Values, [.. measured.Constraints], measured.Violations)
            {
                Reported = [.. measured.Outcomes.Zip(measured.Points, (outcome, point) => outcome with { FurtherObjectives = Further(point) })],
            };
        }

        private sealed record Passing(Combinator Recipe, RandomKey Source) : CombinatorState(Recipe, Source, Recipe.Inner.Start(Source))
        {
            protected override Snapshot Save() => Snapshot.Empty;
        }
    }
}
