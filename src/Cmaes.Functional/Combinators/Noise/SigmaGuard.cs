namespace Cmaes.Functional;

/// <summary>Takes σ from a success rule once that has let noise shrink it, and gives back what was lost.</summary>
/// <param name="Trusted">σ when the ranks were last certain; 0 until they have been uncertain.</param>
/// <param name="HasTakenOver">Whether σ follows the heading, as it then does for the rest of the run.</param>
/// <param name="Heading">The mean's recent steps.</param>
internal readonly record struct SigmaGuard(double Trusted, bool HasTakenOver, Heading Heading)
{
    /// <summary>A success rule loses this factor in about ten generations of random ranks.</summary>
    private const double Collapse = 10;

    public static SigmaGuard Restore(Snapshot saved, State run) =>
        new(saved.GetNumber("trusted"), saved.GetFlag("hasTakenOver"), Heading.Restore(saved, "heading", run));

    public Snapshot Save() => Snapshot.Empty.With("trusted", Trusted).With("hasTakenOver", HasTakenOver).With("heading", Heading.Path);

    public (SigmaGuard Guard, State State) After(State from, State to, bool uncertain)
    {
        if (HasTakenOver)
        {
            return (this with { Heading = Heading.After(from, to) }, Heading.Steered(from, to, Heading.LogGrowth(from, to)));
        }

        if (!uncertain || to.Innermost.Strategy is not CmaStrategy { StepSizeRule: SuccessRule } || Heading.IsRebalanced(from, to))
        {
            return (default, to);
        }

        var trusted = Trusted > 0 ? Trusted : from.Distribution.Sigma;
        var collapsed = to.Distribution.Sigma < trusted / Collapse;
        return (new(trusted, collapsed, default), collapsed ? to.WithSigma(trusted) : to);
    }
}
