// Tunes a PID controller under bounds, an integer and three constraints, two of which come out of the simulation itself.
using Cmaes.Functional;
using PidTuning;

static Response Simulate(ReadOnlySpan<double> x) => Loop.Simulate(kp: x[0], ki: x[1], kd: x[2], window: (int)x[3]);

// The factor by which sensor noise reaches the actuator.
static double NoiseGain(ReadOnlySpan<double> x) => x[0] + 2 * x[2] / (0.1 * x[3]);

static Outcome Judge(ReadOnlySpan<double> x)
{
    var response = Simulate(x);
    return new(response.Error, [response.Overshoot - 0.05, response.PeakEffort - 3]);
}

static void Show(string name, Vec x)
{
    var response = Simulate(x);
    Console.WriteLine(FormattableString.Invariant(
        $"{name,-6} {x:G4}: error {response.Error:F2} s, overshoot {response.Overshoot:P1}, peak {response.PeakEffort:F2}, noise gain {NoiseGain(x):F1}"));
}

Vec guess = [1, 0.05, 1, 5];
Strategy search = Cma.Recommended(guess, 0.25)
    .WithScales([5, 0.5, 10, 20])
    .Within([0, 0, 0, 1], [10, 2, 30, 30])
    .WithIntegers(3)
    .SubjectToOutcomes(inequalities: 2)
    .SubjectTo(x => NoiseGain(x) - 20)
    .Ipop()
    .EvaluatingStart();

Result result = search.Minimize(Evaluator.Serial(Judge), Stop.Evaluations(5000), seed: 1);

Console.WriteLine("       [Kp, Ki, Kd, window]");
Show("guess", guess);
Show("tuned", result.Best.Point);
Console.WriteLine($"{result.Evaluations} simulations. {result.Reason.Name}");
return result.Best.IsFeasible && result.Best.Value < 0.7 * Simulate(guess).Error ? 0 : 1;
