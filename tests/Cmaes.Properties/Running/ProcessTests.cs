using System.Globalization;
using System.Text;
using System.Text.Json;
using Cmaes.Properties.Storage;

namespace Cmaes.Properties.Running;

/// <summary>Real programs as the objective. They are scripts for the system's sh.</summary>
public sealed class ProcessTests : IDisposable
{
    private static readonly Samples Point = Samples.From([[0.1, -2e-7]]);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [UnixFact]
    public async Task A_search_tunes_a_script_beside_it_through_its_arguments()
    {
        var program = Script("echo progress; awk \"BEGIN { print ($1 - 1)^2 + (${2#--b=})^2 }\"; echo", "{a}", "--b={b}") with { Names = ["a", "b"] };

        var result = await Cma.Full([3, 3], 1).MinimizeStreamingAsync(Evaluator.Process(program), 3, Stop.Target(0.01) | Stop.Evaluations(400));

        Assert.Equal(StopKind.Target, result.Reason.Kind);
    }

    [UnixFact]
    public void Values_stay_text_in_arguments_JSON_and_templates_in_any_culture()
    {
        const string Hostile = "é $(touch x); \"{rate}\" `y` *";
        File.WriteAllBytes(folder["deck.cir"], [0xB5, .. "R={rate}\r\n{métal} {other} {{on}}"u8]);
        ProcessOutput? seen = null;
        var program = Script("cat > input; printf %s \"$1\" > argument; cp \"$2\" copy", "{métal}", "deck.cir") with
        {
            Values = x => [new("rate", x[1]), new("métal", Hostile), new("on", true), new("count", 3)],
            JsonInput = true,
            Templates = ["deck.cir"],
            KeepIn = "runs",
            Read = output => new((seen = output).Output.Length),
        };

        Progress.OddCulture.Run(() => Point.Evaluate(Evaluator.Process(program)));

        byte[] Left(string name) => File.ReadAllBytes(Path.Combine(seen!.Folder, name));
        var json = JsonDocument.Parse(Left("input")).RootElement;
        Assert.StartsWith(folder["runs/000000-"], seen!.Folder);
        Assert.Equal(Hostile, Encoding.UTF8.GetString(Left("argument")));
        Assert.Equal([0xB5, .. Encoding.UTF8.GetBytes($"R=-2E-07\r\n{Hostile} {{other}} {{true}}")], Left("copy"));
        Assert.Equal((-2e-7, Hostile), (json.GetProperty("rate").GetDouble(), json.GetProperty("métal").GetString()));
        Assert.Equal((true, 3), (json.GetProperty("on").GetBoolean(), json.GetProperty("count").GetInt32()));
    }

    [UnixFact]
    public void The_last_line_gives_the_value_the_further_objectives_and_the_constraints()
    {
        var program = Script(@"printf '1 2\r\n 1.5D+2,\t4e-1  nan -inf \r\n\r\n'") with { FurtherObjectives = 1, Constraints = 2 };

        Assert.Equal(new Outcome(150, [double.NaN, double.NegativeInfinity]) { FurtherObjectives = [0.4] }, Point.Evaluate(Evaluator.Process(program)).Outcomes[0]);
    }

    [UnixFact]
    public void A_further_objective_that_is_not_finite_fails_the_evaluation()
    {
        var program = Script("echo 1 nan") with { FurtherObjectives = 1 };

        Assert.Equal(double.NaN, Point.Evaluate(Evaluator.Process(program)).Values[0]);
    }

    [UnixFact]
    public void A_failed_run_has_its_exit_code_and_last_words_as_its_cause()
    {
        string Cause(ProcessObjective program) => Point.Evaluate(Evaluator.Process(program).WithFailuresAsNaN()).Outcomes[0].Failure!;

        Assert.Matches("(?s)exit code 3.*9999\nmesh is singular$", Cause(Script("seq 9999 >&2; echo mesh is singular >&2; echo 1; exit 3")));
        Assert.Contains("ended its output with '1,5'. Its last line must be one number", Cause(Script("echo 1,5")));
        Assert.Contains("'1 2'", Cause(Script("echo 1 2")));
        Assert.Contains("printed nothing", Cause(Script("")));
        Assert.Contains("result.txt", Cause(Script("") with { Read = run => new(File.ReadAllText(Path.Combine(run.Folder, "result.txt")).Length) }));
        Assert.Contains($"'{folder["modle"]}' cannot be started", Cause(new("./modle") { BaseFolder = folder.Root }));
    }

    [UnixFact]
    public void Floods_on_both_streams_are_drained_with_bounded_memory_and_the_folder_is_removed()
    {
        ProcessOutput? seen = null;
        var program = Script("head -c 30000000 /dev/zero >&2; head -c 30000000 /dev/zero; echo end") with
        {
            Values = _ => [new("unread", new string('x', 300_000))],
            JsonInput = true,
            Read = output => new((seen = output).Output.Length),
        };

        Point.Evaluate(Evaluator.Process(program));

        Assert.Equal((1 << 20, 1 << 20), (seen!.Output.Length, seen.Errors.Length));
        Assert.EndsWith("\0end\n", seen.Output, StringComparison.Ordinal);
        Assert.False(Directory.Exists(seen.Folder));
    }

    [UnixFact]
    public async Task A_timeout_or_a_cancellation_kills_the_program_with_its_descendants()
    {
        var clock = new ManualClock();
        using var cut = new CancellationTokenSource();
        var evaluator = Evaluator.Process(Script($"echo stuck >&2; sh -c 'sleep 100 & echo $! > {folder["new"]}; mv {folder["new"]} {folder["pid"]}; wait'"));
        async Task<Exception> Ending(Evaluator running, Action end)
        {
            File.Delete(folder["pid"]);
            var evaluation = Point.EvaluateAsync(running, cut.Token);
            Assert.True(SpinWait.SpinUntil(() => File.Exists(folder["pid"]), TimeSpan.FromMinutes(1)));
            end();
            var error = await Assert.ThrowsAnyAsync<Exception>(() => evaluation);
            Assert.True(SpinWait.SpinUntil(() => !IsRunning(File.ReadAllText(folder["pid"])), TimeSpan.FromSeconds(20)));
            return error;
        }

        var timedOut = await Ending(evaluator.WithTimeout(clock.Seconds(5)), () => clock.Advance(6));

        Assert.EndsWith("5 s. Its error output: stuck", Assert.IsType<TimeoutException>(timedOut.InnerException).Message);
        Assert.IsAssignableFrom<OperationCanceledException>(await Ending(evaluator, cut.Cancel));
    }

    [Fact]
    public void Wrong_settings_are_named_before_anything_runs()
    {
        Assert.Throws<ArgumentException>(() => new ProcessObjective());
        Assert.Contains("deck.cir", Assert.Throws<FileNotFoundException>(() => Evaluator.Process(Script("") with { Templates = ["deck.cir"] })).Message);
        Assert.Contains("Two templates", Assert.Throws<ArgumentException>(() => Evaluator.Process(Script("") with { Templates = ["model.sh", "./model.sh"] })).Message);
        Assert.Contains("1 names", Assert.Throws<EvaluationException>(() => Point.Evaluate(Evaluator.Process(Script("") with { Names = ["a"] }))).Message);
    }

    // A killed process that nobody has waited for is listed as a zombie.
    private static bool IsRunning(string id)
    {
        using var listing = System.Diagnostics.Process.Start(
            new System.Diagnostics.ProcessStartInfo("ps", ["-o", "stat=", "-p", $"{int.Parse(id, CultureInfo.InvariantCulture)}"]) { RedirectStandardOutput = true })!;
        return listing.StandardOutput.ReadToEnd().Trim() is [not 'Z', ..];
    }

    private ProcessObjective Script(string text, params string[] arguments)
    {
        File.WriteAllText(folder["model.sh"], text);
        return new(["sh", "model.sh", .. arguments]) { BaseFolder = folder.Root };
    }
}
