// What does a stiffer beam cost? The front of cost against deflection, under four constraints.
using Cmaes.Functional;
using static TradeOff.WeldedBeam;

Strategy beam = Cma.Within([0.125, 0.1, 0.1, 0.125], [5, 10, 10, 5]).SubjectTo(Shear, Bending, Buckling, WeldFits);
ParetoResult found = beam.Pareto(size: 9).Minimize(x => [Cost(x), Deflection(x)], Stop.Evaluations(20_000), seed: 7);

foreach (var member in found.Front)
{
    var mark = found.Knee == member ? "  <- knee" : "";
    Console.WriteLine($"${member.Values[0],5:F2}  {member.Values[1]:F5} in  at {member.Point:F3}{mark}");
}

found.PlotFront("cost in dollars", "deflection in inches").Save("front.png");

// Only beams below $10 and 0.005 inches are of interest, so all nine points go there.
ParetoResult cheap = beam.Pareto(size: 9, reference: [10, 0.005]).Minimize(x => [Cost(x), Deflection(x)], Stop.Evaluations(20_000), seed: 7);
Console.WriteLine($"{cheap.Front.Count} beams from ${cheap.Front[0].Values[0]:F2} to ${cheap.Front[^1].Values[0]:F2}");
