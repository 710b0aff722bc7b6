namespace Cmaes.Tool.Tests;

public sealed class RunTests : IDisposable
{
    private const string Bowl = """
        echo "$2 $3" >> "$1/calls"
        awk -v x="$2" -v metal="$3" 'BEGIN { print "solving"; printf "%.15g\n", (x - 3)^2 + (metal != "brass") }'
        """;

    private const string Variables = "[variables]\nx = { real = [0, 10] }\nmetal = { choice = ['steel', 'brass'] }\n";

    private readonly Bench bench = new("");

    public void Dispose() => bench.Dispose();

    [UnixFact]
    public async Task A_run_finds_the_optimum_and_prints_one_json_object()
    {
        Pose(Bowl, "budget = 100");
        var run = await bench.Done("run", "--json");
        Assert.Equal((100, 0, 100), (run.Count("evaluations"), run.Count("failures"), bench.Lines("calls").Length));
        Assert.Equal("brass", (string?)run.Json["best"]!["metal"]);
        Assert.Equal(3, (double)run.Json["best"]!["x"]!, 0.05);
        Assert.Contains("100 evals", run.Errors, StringComparison.Ordinal);

        Assert.Equal(run.Output, (await bench.Done("run", "--json", "--workers", "3")).Output);
        Assert.Equal(100, bench.Lines("calls").Length);
    }

    [UnixFact]
    public async Task An_edited_study_goes_on_and_repeats_nothing()
    {
        Pose(Bowl, "budget = 20\nworkers = 3");
        await bench.Done("run");
        (string From, string To)[] edits =
            [("workers = 3", "workers = 2"), ("[0, 10]", "[2, 4]"), ("'brass'", "'brass', 'zinc'"), ("workers = 2", "seed = 5")];
        foreach (var (k, (from, to)) in edits.Index())
        {
            bench.Edit($"budget = {20 + 10 * k}", $"budget = {30 + 10 * k}");
            bench.Edit(from, to);
            Assert.Equal(20 + 10 * k, (await bench.Done("show", "--json")).Count("evaluations"));
            Assert.Equal(30 + 10 * k, (await bench.Done("run", "--json")).Count("evaluations"));
        }

        Assert.Equal((60, 60), (bench.Lines("calls").Length, bench.Lines("calls").Distinct().Count()));
    }

    [UnixFact]
    public async Task A_goal_a_target_and_constraints_are_kept()
    {
        const string Script = """awk -v x="$2" 'BEGIN { printf "limit = %.15g\nvalue: 0\nvalue: %.15g mm\ndone\n", x - 6, x }' """;
        Pose(Script, "budget = 300\ngoal = 'maximize'\ntarget = 5.9\nconstraints = ['limit']\noutput = 'named'");
        var found = (await bench.Done("run", "--json")).Json;
        Assert.Equal("target", (string?)found["reason"]);
        Assert.InRange((double)found["value"]!, 5.9, 6);
        Assert.InRange((double)found["constraints"]!["limit"]!, -0.1, 0);
    }

    [UnixFact]
    public async Task A_choice_reaches_the_program_as_text_by_every_way()
    {
        const string Choice = "$(touch x); \"a\" {n} *";
        await File.WriteAllTextAsync(bench.PathOf("model.in"), "{m} {other}\n");
        var command = bench.Script("""{ printf '%s\n' "$2"; cat model.in -; } > "$1/seen"; echo 1""", "{m}");
        bench.Edit(
            $"{command}budget = 9\ninput = 'json'\ntemplates = ['model.in']\n[variables]\nm.choice = ['{Choice}']\nn.integer = [2, 2]");
        Assert.Equal("exhausted", (string?)(await bench.Done("run", "--json")).Json["reason"]);

        var seen = bench.Lines("seen");
        Assert.Equal([Choice, Choice + " {other}"], seen[..2]);
        Assert.Equal(Choice, (string?)System.Text.Json.Nodes.JsonNode.Parse(seen[2])!["m"]);
    }

    [UnixFact]
    public async Task A_broken_program_stops_the_run_early_and_costs_no_budget_once_mended()
    {
        Pose("echo 'no licence' >&2; exit 7", "budget = 30\nfailures_in_a_row = 5");
        var broken = await bench.Do("run", "--json");
        Assert.Equal((1, 5), (broken.Code, broken.Count("failures")));
        Assert.Null(broken.Json["best"]);
        Assert.Contains("no licence", (string?)broken.Json["cause"], StringComparison.Ordinal);

        bench.Script(Bowl);
        var mended = await bench.Done("run", "--json");
        Assert.Equal((30, 0, 30), (mended.Count("evaluations"), mended.Count("failures"), bench.Lines("calls").Length));
    }

    [UnixFact]
    public async Task Failed_trials_count_and_are_run_again_only_on_request()
    {
        Pose($"[ $3 = brass ] || exit 1\n{Bowl}", "budget = 20");
        var failures = (await bench.Done("run", "--json")).Count("failures");
        Assert.InRange(failures, 1, 19);

        bench.Script(Bowl);
        Assert.Equal(failures, (await bench.Done("run", "--json")).Count("failures"));
        Assert.Equal(0, (await bench.Done("run", "--json", "--retry-failed")).Count("failures"));
        Assert.Equal(20, bench.Lines("calls").Length);
    }

    [UnixFact]
    public async Task A_program_that_hangs_is_ended_and_tried_again()
    {
        Pose("sleep 600", "budget = 1\ntimeout = 0.05\nretries = 1\nkeep = 'runs'");
        var run = await bench.Do("run");
        Assert.Equal((1, 2), (run.Code, Directory.GetDirectories(bench.PathOf("runs")).Length));
        Assert.Contains("longer than 0.05 s", run.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("command = ['./absent', '{x}', '{metal}']", "line 2: The program")]
    [InlineData("command = ['a', '{x}', 'is {metla}']", "line 2: There is no variable 'metla'. Did you mean 'metal'?")]
    [InlineData("command = ['a', '{x}', '{metal}', '--y={y}']", "line 2: There is no variable 'y'")]
    [InlineData("command = ['a']\ntemplates = ['absent.in']", "line 3: There is no template")]
    [InlineData("command = ['a']\ntemplates = ['model.in']", "model.in, line 2: There is no variable 'Metal'")]
    [InlineData("", "has no command")]
    public async Task A_command_that_cannot_work_spends_nothing(string keys, string advice)
    {
        await File.WriteAllTextAsync(bench.PathOf("model.in"), "{x}\n{Metal}");
        bench.Edit($"budget = 9\n{keys}\n{Variables}");
        var run = await bench.Do("run", "--json");
        run.Refused(advice);
        Assert.Contains(advice, (string?)run.Json["error"], StringComparison.Ordinal);
        Assert.Equal(0, (await bench.Done("show", "--json")).Count("evaluations"));
    }

    [UnixFact]
    public async Task Show_and_plot_work_during_a_run_and_an_interruption_loses_nothing()
    {
        const string HangsAfterTwelve = """[ "$(cat "$1/calls" | wc -l)" -lt 12 ] || { touch "$1/stuck"; sleep 600; }""";
        Pose($"{HangsAfterTwelve}\n{Bowl}", "budget = 20");
        using var interruption = new CancellationTokenSource();
        var run = Bench.Call(["run", bench.Study, "--json"], interruption.Token);
        while (!File.Exists(bench.PathOf("stuck")) && !run.IsCompleted)
        {
            await Task.Delay(20);
        }

        var shown = await bench.Done("show", "--json");
        Assert.Equal((12, "[12]"), (shown.Count("evaluations"), shown.Json["waiting"]!.ToJsonString()));
        await bench.Done("plot");
        Assert.Equal("PNG"u8.ToArray(), (await File.ReadAllBytesAsync(bench.PathOf("study.png")))[1..4]);
        Assert.Equal(3, (await bench.Do("run")).Code);

        await interruption.CancelAsync();
        Assert.Equal((130, 12), ((await run).Code, (await run).Count("evaluations")));
        bench.Script(Bowl);
        await bench.Done("run");
        Assert.Equal(20, bench.Lines("calls").Length);
    }

    [UnixFact]
    public async Task A_study_in_which_nothing_worked_is_tried_again_though_a_range_was_mended_too()
    {
        Pose("exit 1", "budget = 10");
        Assert.Equal(10, (await bench.Do("run", "--json")).Count("failures"));
        bench.Edit("[0, 10]", "[0, 12]");
        Assert.Equal(10, (await bench.Do("run", "--json")).Count("failures"));
        bench.Script(Bowl);
        bench.Edit("[0, 12]", "[0, 14]");

        var mended = await bench.Done("run", "--json");
        Assert.Empty((await bench.Done("show", "--csv")).Errors);
        Assert.Equal((10, 0, 10), (mended.Count("evaluations"), mended.Count("failures"), bench.Lines("calls").Length));
    }

    [UnixFact]
    public async Task A_named_value_that_a_progress_line_overwrites_counts_as_its_last()
    {
        Pose(@"printf 'value = 9\rvalue = 2\n'", "budget = 1\noutput = 'named'");
        Assert.Equal(2, (await bench.Done("run", "--json")).Count("value"));
    }

    [UnixFact]
    public async Task A_noisy_study_shows_what_its_run_recommended()
    {
        Pose("""awk -v x="$2" -v seed=$$ 'BEGIN { srand(seed); print (x - 3)^2 + rand() }' """, "budget = 60\nnoisy = true");
        var run = (await bench.Done("run", "--json")).Json.AsObject();
        run.Remove("reason");
        Assert.Equal(run.ToJsonString(), (await bench.Done("show", "--json")).Json.ToJsonString());
    }

    private void Pose(string script, string keys) => bench.Edit($"{bench.Script(script, "{x}", "{metal}")}{keys}\n{Variables}");
}
