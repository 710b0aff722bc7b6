// A search that survives interruptions. With no arguments it interrupts itself twice.
// Give it a folder instead, press Ctrl+C or kill it whenever you like, and start it again with the same folder.
using Cmaes.Functional;

Strategy search = Cma.Full(Vec.Filled(5, 0), sigma: 0.5).Ipop();
Stop stop = Stop.Target(1e-8) | Stop.Evaluations(5000);
var calls = 0;

if (args is [var kept])
{
    using var pressed = new CancellationTokenSource();
    Console.CancelKeyPress += (_, key) =>
    {
        key.Cancel = true;
        pressed.Cancel();
    };
    Console.WriteLine($"{Run(kept, x => Simulate(x, milliseconds: 50), pressed.Token)}\nThis process made {calls} of the calls.");
    return 0;
}

string scratch = Directory.CreateTempSubdirectory("resume-").FullName;
Result? last = null;
foreach (var allowed in new[] { 123, 456, int.MaxValue })
{
    using var plug = new CancellationTokenSource();
    last = Run(scratch, Failing, plug.Token);
    Console.WriteLine($"{last.Reason.Name,-9} at evaluation {last.Evaluations,4}, best {last.Best.Value:E1}; {calls} calls so far");

    double Failing(ReadOnlySpan<double> x)
    {
        if (calls >= allowed)
        {
            plug.Cancel();
        }

        return Simulate(x, milliseconds: 0);
    }
}

Directory.Delete(scratch, recursive: true);
var (noneRepeated, unbroken) = (calls == last!.Evaluations, search.Minimize(x => Simulate(x, milliseconds: 0), stop, seed: 7));
Console.WriteLine($"No evaluation was repeated: {noneRepeated}. The final state equals the unbroken run's: {last.State == unbroken.State}.");
return noneRepeated && last.State == unbroken.State ? 0 : 1;

// The first start and every later one run this same code.
Result Run(string folder, Objective f, CancellationToken token)
{
    string checkpoint = Path.Combine(folder, "run.json");
    using Journal journal = Journal.Open(Path.Combine(folder, "run.jsonl")).ThrowIfFail();
    return Checkpoint.LoadOrStart(checkpoint, search, seed: 7).ThrowIfFail()
        .Evolve(Evaluator.Parallel(f).WithJournal(journal), cancellationToken: token)
        .WithCheckpoints(checkpoint, every: TimeSpan.FromMinutes(10))
        .ToResult(stop);
}

// Rosenbrock's function, standing in for a slow simulator.
double Simulate(ReadOnlySpan<double> x, int milliseconds)
{
    Interlocked.Increment(ref calls);
    Thread.Sleep(milliseconds);
    var sum = 0.0;
    for (var i = 0; i + 1 < x.Length; i++)
    {
        var (valley, slope) = (x[i + 1] - x[i] * x[i], 1 - x[i]);
        sum += 100 * valley * valley + slope * slope;
    }

    return sum;
}
