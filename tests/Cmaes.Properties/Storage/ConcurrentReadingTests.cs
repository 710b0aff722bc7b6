using Cmaes.Properties.Support;

namespace Cmaes.Properties.Storage;

public sealed class ConcurrentReadingTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("cmaes-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public async Task A_journal_can_be_read_at_any_moment_while_its_first_records_are_written()
    {
        var samples = Cma.Full([3, 3], 1).Start().Ask();

        // The moment between an empty file and its header lasts microseconds, and about one attempt in a thousand meets it.
        for (var attempt = 0; attempt < 3000; attempt++)
        {
            var path = Path.Combine(folder, $"{attempt}.jsonl");
            using var journal = Journal.Open(path, flushToDisk: false).ThrowIfFail();
            var writing = Task.Factory.StartNew(() => samples.Evaluate(Evaluator.Serial(Problems.Sphere).WithJournal(journal)), TaskCreationOptions.LongRunning);
            while (!writing.IsCompleted)
            {
                Assert.InRange(Journal.Read(path).ThrowIfFail().Count(), 0, samples.Count);
            }

            Assert.Equal((await writing).Values, Journal.Read(path).ThrowIfFail().Select(entry => entry.Outcome.Value));
        }
    }
}
