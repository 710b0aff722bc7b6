namespace Cmaes.Functional;

/// <summary>Random points, for an objective that has shown one value or none. The portfolio ends it at the first better one.</summary>
internal sealed record ScoutingStrategy(Strategy Inner) : OpeningStrategy(Inner)
{
    public override string Name => "Scouting";

    public override LocalSearch Begin(Terrain ground, RandomKey random) => new Scout(Setup, ground, random) { Point = ground.Start };

    public override bool Suits(Terrain ground) => true;

    private sealed record Scout(Setup Setup, Terrain Ground, RandomKey Random) : LocalSearch
    {
        public override double Sigma => Setup.Sigma;

        private long Draws { get; init; }

        public override Samples Points() => Ground.Listed(Scouting.Points(Setup, Random.For(Draws)));

        public override LocalSearch After(Population results) =>
            this with { Draws = Draws + results.Count, Status = Draws < Scouting.Plan.ScoutingBudget ? LocalStatus.Running : LocalStatus.Converged };

        public override Snapshot Save() => base.Save().With("draws", Draws);

        public override LocalSearch Restore(Snapshot saved) =>
            (Scout)base.Restore(saved) with { Draws = saved.GetInteger("draws", least: 0) };
    }
}
