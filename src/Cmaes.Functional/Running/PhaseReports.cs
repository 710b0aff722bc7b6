namespace Cmaes.Functional;

/// <summary>What a result of <see cref="Cma.Auto"/> says about its phases.</summary>
public static class PhaseReports
{
    /// <inheritdoc cref="Portfolios.Phases(State)"/>
    public static IReadOnlyList<Phase> Phases(this Result result) => Require.NotNull(result).State.Phases();
}
