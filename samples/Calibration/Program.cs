// Fits a simulator to measurements, finds that a bound was too tight, and goes on from the journal.
using Calibration;
using Cmaes.Functional;

foreach (var part in Directory.GetFiles(".", "roof.jsonl*"))
{
    File.Delete(part);
}

static Space<Roof> Roofs(double steepest) =>
    from facing in Space.Periodic("facing", 0, 360)
    from tilt in Space.Real("tilt", 0, steepest, guess: 20)
    from panels in Space.Integer("panels", 4, 30)
    from soiling in Space.Log("soiling", 1e-5, 1e-2)
    from cell in Space.Choice<Cell>("cell")
    select new Roof(facing, tilt, panels, soiling, cell);

static double Misfit(Roof roof) => (Simulator.Power(roof) - Simulator.Measured).Norm() / Math.Sqrt(Simulator.Measured.Count);

var options = new SpaceOptions { Journal = "roof.jsonl" };
Solution<Roof> first = Roofs(steepest: 30).Minimize(Misfit, budget: 300, options: options);
Show(first);

static void Show(Solution<Roof> found)
{
    var (facing, tilt, panels, soiling, cell) = found.Best;
    Console.WriteLine(
        $"{found.Evaluations} evaluations, misfit {found.Value:F3} kW: facing {facing:F1}, tilt {tilt:F1}, {panels} panels, soiling {soiling:0.0e0}, {cell}");
}

var history = new RunHistory();
var further = options with { Stop = Stop.Target(0.025), Progress = history };
Solution<Roof> second = Roofs(steepest: 60).Minimize(Misfit, budget: 20_000, options: further);
Show(second);

foreach (var trials in second.Trials.GroupBy(trial => trial.Input.Cell).OrderBy(trials => trials.Key))
{
    Console.WriteLine($"{trials.Key}: {trials.Count()} trials, least misfit {trials.Min(trial => trial.Value):F3} kW");
}

second.Trials.SaveCsv("roof.csv");
history.PlotDiagnostics().Save("roof.png");
