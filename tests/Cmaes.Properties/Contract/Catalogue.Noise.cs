namespace Cmaes.Properties.Contract;

internal static partial class Catalogue
{
    // The suite's objectives are exact, so two of these add noise of their own, or the handling would never begin.
    private static Cases NoiseCases => new()
    {
        ["Noisy, adaptive"] = (m, s) => Cma.Recommended(m, s).Noisy(NoiseHandling.Adaptive),
        ["Noisy, adaptive, under noise"] = (m, s) => new Jittering(Cma.Recommended(m, s).Noisy(NoiseHandling.Adaptive)),
        ["Noisy, adaptive, every problem"] = (m, s) => new Jittering(
            Cma.LimitedMemory(m, s).EndingWhen(Stop.Generations(9)).Noisy(NoiseHandling.Adaptive).WithIntegers(0).Within(-4, 4).Ipop(doublings: 4))
            .SubjectTo(x => -x[0]),
    };

    /// <summary>Tells the inner state its values with noise as large as their range.</summary>
    private sealed record Jittering(Strategy Inner) : Combinator(Inner)
    {
        public override string Name => "Jittering";

        public override Place Place => Place.Search;

        public override State Start(RandomKey random) => new JitteringState(this, random);
    }

    private sealed record JitteringState : CombinatorState
    {
        public JitteringState(Jittering strategy, RandomKey random)
            : base(strategy, random, strategy.Inner.Start(random))
        {
        }

        protected override State Update(Population population)
        {
            double[] finite = [.. population.Values.Where(double.IsFinite).DefaultIfEmpty()];
            var noise = Random.For("jitter").For(Evaluations).Normals(population.Count);
            return base.Update(population.WithValues(population.Values + (finite.Max() - finite.Min()) * noise));
        }
    }
}
