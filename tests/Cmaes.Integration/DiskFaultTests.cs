using System.Diagnostics;

namespace Cmaes.Integration;

/// <summary>A real process writes its files while strace makes its system calls fail.</summary>
public sealed class DiskFaultTests : IDisposable
{
    private const string Refused = "IOException";

    private static readonly Strategy Search = Cma.Full([3, 3], 1);

    private readonly string folder = Directory.CreateTempSubdirectory("cmaes-").FullName;

    private string Target => Path.Combine(folder, "run");

    /// <summary>Writes one kind of file, and prints how that went and how many evaluations it was told are stored.</summary>
    public static Task<int> Child(string[] args)
    {
        var (kind, path) = (args[0], args[1]);
        Journal? journal = null;
        try
        {
            var history = new RunHistory();
            var result = Search.Minimize(Sphere, Stop.Generations(5), progress: history);
            journal = kind is "journal" or "hold" ? Journal.Open(path).Match(open => open, error => throw new IOException(error.Message)) : null;
            Action write = kind switch
            {
                "checkpoint" => () => Checkpoint.Save(result.State, path),
                "history" => () => history.SaveCsv(path),
                "journal" => () => Search.Minimize(Evaluator.Serial(Sphere).WithFailuresAsNaN().WithJournal(journal!), Stop.Generations(5)),
                _ => Hold,
            };
            write();
            Console.WriteLine($"saved {journal?.Count}");
        }
        catch (IOException error)
        {
            Console.WriteLine($"{Refused} {journal?.Count} {error.Message}");
        }

        journal?.Dispose();
        return Task.FromResult(0);

        static void Hold()
        {
            Console.WriteLine(Environment.ProcessId);
            Console.ReadLine();
        }
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [StraceTheory]
    [InlineData("checkpoint", "fsync:error=EIO")]
    [InlineData("checkpoint", "fsync:error=ENOSPC")]
    [InlineData("history", "fsync:error=EDQUOT")]
    [InlineData("checkpoint", "pwrite64:error=EFBIG")]
    [InlineData("checkpoint", "rename,renameat,renameat2:error=EBUSY")]
    public async Task A_save_that_the_system_refuses_throws_and_leaves_the_old_file_alone(string kind, string fault)
    {
        File.WriteAllText(Target, "old");

        Assert.StartsWith(Refused, await Run(kind, fault));

        Assert.Equal("old", File.ReadAllText(Target));
        Assert.Equal([Target], Directory.GetFiles(folder));
    }

    [StraceTheory]
    [InlineData("fsync:error=EINTR:when=1", "saved")]
    [InlineData("rename,renameat,renameat2:error=EACCES:when=1..3", "saved")]
    [InlineData("fsync:error=EINVAL:when=2", "saved")]
    [InlineData("fsync:error=EIO:when=2", Refused)]
    public async Task A_passing_refusal_is_tried_again_and_the_folder_is_flushed_after_the_rename(string fault, string verdict)
    {
        File.WriteAllText(Target, "old");

        Assert.StartsWith(verdict, await Run("checkpoint", fault));

        Assert.Equal(5, Checkpoint.Load(Target, Search).ThrowIfFail().Generation);
    }

    // The first flush is the header's and the second the folder's. The first write is the lock file's.
    [StraceTheory]
    [InlineData("fsync:error=EIO", 0)]
    [InlineData("fsync:error=EIO:when=2", 0)]
    [InlineData("fsync:error=ENOSPC:when=10", 7)]
    [InlineData("pwrite64:error=EFBIG:when=10+", 7)]
    public async Task A_journal_counts_only_what_is_on_the_disk_and_goes_on_from_there(string fault, int stored)
    {
        Assert.StartsWith($"{Refused} {stored} ", await Run("journal", fault));

        using var journal = Journal.Open(Target).ThrowIfFail();
        Assert.Equal(stored, journal.Count);
        Assert.Equal(Search.Minimize(Sphere, Stop.Generations(5)), Search.Minimize(Evaluator.Serial(Sphere).WithJournal(journal), Stop.Generations(5)));
    }

    [StraceTheory]
    [InlineData("flock:error=ENOLCK", "flock:error=ENOLCK")]
    [InlineData("disabled", "disabled")]
    [InlineData("disabled", "")]
    [InlineData("", "flock:error=ENOLCK")]
    public async Task Where_locks_do_not_work_a_second_writer_is_still_refused_until_the_first_has_died(string first, string second)
    {
        using var holder = Start("hold", first);
        var id = await holder.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(3));
        var verdict = await Run("journal", second);

        // Under strace the writer is not the process that was started, but its child.
        using var writer = Process.GetProcessById(int.Parse(id!, null));
        writer.Kill();
        await holder.WaitForExitAsync();

        Assert.Contains("Another writer", verdict);
        Assert.Equal("saved 30", await Run("journal", second));
    }

    private static double Sphere(ReadOnlySpan<double> x) => x[0] * x[0] + x[1] * x[1];

    private async Task<string> Run(string kind, string fault)
    {
        using var child = Start(kind, fault);
        var output = await child.StandardOutput.ReadToEndAsync().WaitAsync(TimeSpan.FromMinutes(3));
        await child.WaitForExitAsync();
        return output.Trim();
    }

    private Process Start(string kind, string fault)
    {
        string[] tracer = fault.Contains(':', StringComparison.Ordinal)
            ? ["strace", "-f", "--seccomp-bpf", "-o", "/dev/null", "-e", $"trace={fault.Split(':')[0]}", "-e", $"inject={fault}"]
            : [];
        string[] command =
            [.. tracer, Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", typeof(DiskFaultTests).Assembly.Location, "write", kind, Target];
        return Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["DOTNET_SYSTEM_IO_DISABLEFILELOCKING"] = fault == "disabled" ? "1" : "0" },
        })!;
    }
}

/// <summary>A theory that runs strace. It is skipped where that is missing, except in CI, where it then fails.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class StraceTheoryAttribute : TheoryAttribute
{
    public StraceTheoryAttribute() => Skip =
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, "strace")))
        || Environment.GetEnvironmentVariable("CI") == "true" ? null : "strace is not on PATH.";
}
