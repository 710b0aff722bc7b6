// A seed is the whole record of a run, and a journal gives any past state back without the objective.
using Cmaes.Functional;

Strategy search = Cma.Full(Vec.Filled(7, 3), sigma: 2).Bipop();
Stop stop = Stop.Evaluations(5000);

// The same seed gives the same bits, on one thread or on several.
Result first = search.Minimize(Rugged, stop, seed: 2026);
Result again = search.Minimize(Evaluator.Parallel(Rugged, degree: 4), stop, seed: 2026);
Console.WriteLine($"{first.State}\nReplayed from the seed on four threads, the state is equal: {again.State == first.State}\n");

// Record the run once more, this time with every point and value.
string path = Path.GetTempFileName();
using (Journal journal = Journal.Open(path, flushToDisk: false).ThrowIfFail())
{
    search.Minimize(Evaluator.Serial(Rugged).WithJournal(journal), stop, seed: 2026);
}

// From here on, neither the objective nor the seed is needed.
List<State> past = [.. Journal.Replay(path, search).ThrowIfFail()];
foreach (State state in past.Where(s => s.Generation % 50 == 0))
{
    Console.WriteLine($"generation {state.Generation,3}, run {state.Restarts}: σ = {state.Distribution.Sigma:E1}");
}

Console.WriteLine($"Rebuilt from the journal, the last state is equal: {past[^1] == first.State}");
File.Delete(path);
return again.State == first.State && past[^1] == first.State ? 0 : 1;

// Arithmetic alone, so that its own bits are the same on every machine. Math.Cos would not promise that.
static double Rugged(ReadOnlySpan<double> x)
{
    var sum = 0.0;
    foreach (var xi in x)
    {
        var off = xi - Math.Round(xi);
        sum += xi * xi + 40 * off * off;
    }

    return sum;
}
