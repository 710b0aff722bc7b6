using Cmaes.Functional;

var strategy = Cma.Recommended([3, 3], 1).Within([1, -5], [5, 5]).Ipop();
var result = strategy.Minimize(x => x[0] * x[0] + x[1] * x[1], Stop.Target(1 + 1e-9) | Stop.Evaluations(10_000));
Console.WriteLine($"{result}\n{result.State}\n{result.State.Distribution.Covariance()[0, 0]}");

Checkpoint.Save(result.State, "trimmed.json");
var resumed = Checkpoint.Load("trimmed.json", strategy).Match(state => state == result.State, _ => false);

var space = from rate in Space.Log("rate", 1e-6, 1) from day in Space.Choice<DayOfWeek>("day") select (rate, day);
var found = space.Minimize(x => x.rate + (x.day == DayOfWeek.Friday ? 0 : 1), budget: 50);
return found.Best.day == DayOfWeek.Friday && resumed && result.Reason.Kind == StopKind.Target ? 0 : 1;
