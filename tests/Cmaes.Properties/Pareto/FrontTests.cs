using Cmaes.Benchmarks.Pareto;
using static TradeOff.WeldedBeam;

namespace Cmaes.Properties.Pareto;

/// <summary>Fronts of every shape are found.</summary>
public class FrontTests
{
    [Theory]
    [InlineData(1, 34_770)]
    [InlineData(1e6, 46_000)]
    public void Eleven_points_come_within_1e_8_of_the_best_eleven(double condition, int budget)
    {
        var found = Cma.Full(Vec.Generate(10, i => 4.5 - i), Math.Sqrt(10))
            .Pareto(size: 11, reference: [1.1, 1.1])
            .Minimize(FrontProblems.TwoQuadrics(10, condition), Stop.Evaluations(budget), seed: 7);

        Assert.InRange(FrontProblems.BestOfEleven - found.Hypervolume, -1e-14, 1e-8);
        Assert.Equal(found.Front[5], found.Knee);
    }

    [Theory]
    [InlineData(2, true)]
    [InlineData(2, false)]
    [InlineData(3, true)]
    [InlineData(3, false)]
    public void Concave_and_disconnected_fronts_are_covered(int zdt, bool referenced)
    {
        var found = Cube(10).Pareto(11, referenced ? [1.1, 1.1] : default(Vec)).Minimize(FrontProblems.Zdt(zdt), Stop.Evaluations(10_000), seed: 1);

        // The five pieces of ZDT3 end near 0.08, 0.26, 0.45, 0.65 and 0.85.
        Assert.Subset(found.Front.Select(member => (int)(5 * member.Values[0])).ToHashSet(), new HashSet<int> { 0, 1, 2, 3, 4 });
        Assert.InRange(FrontProblems.Area(found.NonDominated.Select(point => point.Values), [1.1, 1.1]) / FrontProblems.WholeArea(zdt), 0.99, 1.0001);
        Assert.InRange(((ParetoPoint)found.Knee).Values[0], 0.2, 0.8);
    }

    [Fact]
    public void Three_objectives_spread_over_their_surface()
    {
        var found = Cube(6).Pareto(15).Minimize(FrontProblems.Dtlz2, Stop.Evaluations(10_000), seed: 1);

        Assert.Equal(15, found.Front.Count);
        Assert.All(found.Front, member => Assert.InRange(member.Values.Norm(), 1 - 1e-12, 1.005));
        Assert.All([0, 1, 2], j => Assert.InRange(found.Front.Max(member => member.Values[j]), 0.99, 1.005));
        Assert.Contains(found.Front, member => member.Values.Min() > 0.3);
    }

    [Fact]
    public void Each_welded_beam_is_feasible_and_as_cheap_as_a_search_for_cost_alone_makes_one_so_stiff()
    {
        var beam = Cma.Within([0.125, 0.1, 0.1, 0.125], [5, 10, 10, 5]).SubjectTo(Shear, Bending, Buckling, WeldFits);
        var found = beam.Pareto(7).Minimize(x => [Cost(x), Deflection(x)], Stop.Evaluations(20_000), seed: 1);

        Assert.All(found.NonDominated, p => Assert.InRange(new[] { Shear(p.Point), Bending(p.Point), Buckling(p.Point), WeldFits(p.Point) }.Max(), -1e9, 0));
        Assert.InRange(found.NonDominated[0].Values[0], 2.38, 2.45);
        Assert.InRange(found.NonDominated[^1].Values[1], 0.000439, 0.00044);
        Assert.All(found.Front, member =>
        {
            var alone = beam.SubjectTo(x => Deflection(x) - member.Values[1]).Minimize(Cost, Stop.Evaluations(3000), seed: 1);
            Assert.InRange(member.Values[0] / alone.Best.Value, 0.99, 1.005);
        });
    }

    [Fact]
    public void Scouts_leave_a_local_front_for_a_better_one()
    {
        // The well at 3 lies 0.5 above that at −3.
        static double Wells(double v) => Math.Min((v - 3) * (v - 3) + 0.5, (v + 3) * (v + 3));
        var found = Cma.Full([0, 3], 0.3).WithStartRegion([-5, -5], [5, 5]).Pareto(5, [3, 3])
            .Minimize(x => [x[0] * x[0] + Wells(x[1]), (x[0] - 1) * (x[0] - 1) + Wells(x[1])], Stop.Evaluations(15_000), seed: 1);

        Assert.All(found.Front, member => Assert.Equal(-3, member.Point[1], 1e-3));
    }

    [Fact]
    public void Without_a_rule_to_stop_it_the_search_ends_once_the_front_has_settled()
    {
        var found = Cma.Full([3, 3], 1).Pareto(3).Minimize(x => ParetoProperties.Bowls(x, 2));

        Assert.Equal((StopKind.FrontSettled, 3), (found.Reason.Kind, found.Front.Count));
        Assert.InRange(found.Evaluations, 1000, 200_000);
    }

    [Fact]
    public void Objectives_that_agree_give_one_point_and_constant_ones_too()
    {
        var search = Cma.Full([3, 3], 1).Pareto(5);

        Assert.InRange(Assert.Single(search.Minimize(x => [x[0] * x[0], 2 * x[0] * x[0]], Stop.Evaluations(3000)).Front).Values[0], 0, 1e-12);
        Assert.Equal([1, 2], Assert.Single(search.Minimize(_ => [1, 2], Stop.Evaluations(3000)).Front).Values);
    }

    [Fact]
    public void A_reference_point_that_nothing_reaches_still_gives_a_front_and_says_so()
    {
        var found = Cma.Full([3, 3], 1).Pareto(5, [0.1, 0.1]).Minimize(x => ParetoProperties.Bowls(x, 2), Stop.Evaluations(3000));

        Assert.Equal((5, 0), (found.Front.Count, found.Hypervolume));
        Assert.Contains("short of the reference point", found.ToString());
    }

    [Fact]
    public void An_endless_front_is_reported_unless_a_reference_point_cuts_it_off()
    {
        static Vec Endless(ReadOnlySpan<double> x) => [x[0], (x[0] - 1) * (x[0] - 1) + x[1] * x[1]];
        var search = Cma.Full([3, 3], 1);

        Assert.Equal(StopKind.Unbounded, search.Pareto(5).Minimize(Endless, Stop.Evaluations(50_000)).Reason.Kind);
        Assert.All(search.Pareto(5, [2, 4]).Minimize(Endless, Stop.Evaluations(8000)).Front, member => Assert.Equal(0, member.Point[1], 1e-3));
    }

    [Fact]
    public void Variables_without_effect_are_not_taken_for_an_endless_front()
    {
        var found = Cma.Full([3, 3, 3, 3], 1).Pareto(5).Minimize(x => ParetoProperties.Bowls(x[..2], 2), Stop.Evaluations(30_000), seed: 1);

        Assert.Equal(StopKind.Evaluations, found.Reason.Kind);
    }

    [Theory]
    [InlineData(double.NaN, 0, StopKind.NoFiniteValue)]
    [InlineData(double.PositiveInfinity, 0, StopKind.NoFiniteValue)]
    [InlineData(1, 1, StopKind.Infeasible)]
    public void Without_a_successful_feasible_point_there_is_no_front_and_the_reason_says_why(double second, double violation, StopKind kind)
    {
        var found = Cma.Full([3, 3], 1).SubjectTo(_ => violation).Pareto(5).Minimize(x => [x[0] * x[0], second], Stop.Evaluations(3000));

        Assert.Equal((kind, 0, 0, true), (found.Reason.Kind, found.Front.Count, found.Hypervolume, found.Knee.IsNone));
    }

    private static Strategy Cube(int n) => Cma.Within(Vec.Filled(n, 0), Vec.Filled(n, 1));
}
