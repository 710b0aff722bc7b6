namespace Cmaes.Functional;

/// <summary>One run of the inner strategy, with what it takes to start it again from a checkpoint.</summary>
internal sealed record Runner(Launch Launch, State State)
{
    /// <summary>A branch's typical step, as a share of its distance from the run that it comes from.</summary>
    private const double Stride = 0.3;

    public static Runner Start(Strategy strategy, Launch launch, RandomKey random) => new(launch, launch.Applied(strategy).Start(random));

    public static Runner Restore(Snapshot saved, Strategy strategy)
    {
        var launch = Launch.Restore(saved.GetChild("launch"), strategy.Dimension);
        return new(launch, launch.Applied(strategy).Restore(saved.GetChild("state")));
    }

    public Snapshot Save() => Snapshot.Empty.With("launch", Launch.Save()).With("state", State.ToSnapshot());

    /// <summary>A new run from another point, with the covariance that this one has learnt and a σ to suit the distance between them.</summary>
    public Runner Branching(Strategy strategy, Vec start, RandomKey random)
    {
        var own = State.Distribution;
        var stride = Stride * own.Whiten(start).Norm() / Math.Sqrt(start.Count);
        var widest = strategy.Setup.Sigma / own.Reach;
        var factor = stride == 0 ? 1 : stride < widest ? stride : widest;
        var fresh = Start(strategy, Launch with { Start = start, Sigma = Distribution.Bounded(own.Reach * factor) }, random);
        if (State.Innermost is not CmaState parent || fresh.State.Innermost is not CmaState child || parent.Strategy.Dimension != child.Strategy.Dimension)
        {
            return fresh;
        }

        var learnt = parent.Distribution.At(child.Distribution.Mean, parent.Distribution.Sigma * factor);
        return fresh with { State = fresh.State.WithInnermost(_ => child with { Distribution = learnt }) };
    }

    public Runner Told(Harvest round, Vec values) => this with { State = State.Tell(round.For(State, values)) };
}
