using static System.FormattableString;

namespace Cmaes.Tool.Tests;

public sealed class ByHandTests : IDisposable
{
    private const string Header = "trial,x,y,value\n";

    private readonly Bench bench = new("budget = 200\n[variables]\nx = { real = [0, 10] }\ny = { real = [0, 10] }\n");

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task Rounded_settings_and_lost_rows_still_lead_to_the_optimum()
    {
        bench.Edit(
            "budget = 200\ngoal = 'maximise'\n[variables]\nx.real = [0, 10]\ny.real = [0, 10]\nmetal.choice = ['steel', 'brass', 'zinc']");
        for (var day = 0; day < 15; day++)
        {
            var asked = (await bench.Done("ask", "--count", "8")).Rows;
            Assert.Equal(8, asked.Length);
            var rows = asked.Reverse().Where((_, k) => k != day % 8).Select(row =>
            {
                var x = Math.Round(Bench.Number(row[1]), 1);
                var y = Math.Round(Bench.Number(row[2]), 1);
                return Invariant(
                    $"{row[0]},{x},{y},{row[3]},{(row[3] == "zinc" ? 50 : 45) - Math.Pow(x - 7, 2) - 3 * Math.Pow(y - 2, 2):F2}\n");
            });
            Assert.Equal(7, (await bench.Tell("trial,x,y,metal,value\n" + string.Concat(rows))).Succeeded().Count("told"));
        }

        var found = (await bench.Done("show", "--json")).Json;
        Assert.Equal("zinc", (string?)found["best"]!["metal"]);
        Assert.InRange((double)found["value"]!, 49.5, 50);
    }

    [Fact]
    public async Task A_sheet_told_twice_counts_once_and_a_row_filled_in_later_counts_then()
    {
        await bench.Done("ask", "--count", "3");
        const string Sheet = Header + "0,1,1,5.123456\n1,2,2,failed\n,4,4,9\n,4,4,9\n";
        Assert.Equal(4, (await bench.Tell(Sheet + "2,3,3,\n")).Count("told"));
        Assert.Equal(0, (await bench.Tell(Sheet.Replace("5.123456", "5.12", StringComparison.Ordinal))).Count("told"));
        Assert.Equal("2", Assert.Single((await bench.Done("ask", "--waiting")).Rows)[0]);

        var last = await bench.Tell(Sheet + "2,3,3,1\n");
        Assert.Equal((1, 4, 5, 1), (last.Count("told"), last.Count("repeated"), last.Count("evaluations"), last.Count("failures")));
        Assert.Equal("""{"x":3,"y":3}""", last.Json["best"]!.ToJsonString());
    }

    [Fact]
    public async Task Another_value_for_a_told_trial_is_refused()
    {
        await bench.Done("ask", "--count", "2");
        (await bench.Tell(Header + "0,1,1,5\n0,1,1,6")).Refused("row 3, column D", "already told the value 5");
        (await bench.Tell(Header + "0,1,1,5")).Succeeded();
        (await bench.Tell(Header + "1,1,2,3\n0,1,1,6")).Refused("row 3, column D", "Nothing was told");
    }

    [Fact]
    public async Task A_number_alone_stands_for_the_asked_settings_and_so_do_ten_of_their_digits()
    {
        var asked = (await bench.Done("ask", "--count", "2")).Rows;
        (await bench.Tell(Header + "0,,1,1")).Refused("row 2, column B (x)", "has no value");
        (await bench.Tell(Invariant($"{Header}0,,,1\n1,{Bench.Number(asked[1][1]):G10},{Bench.Number(asked[1][2]):G10},2"))).Succeeded();
        Assert.Equal(asked.Select(row => row[..3]), (await bench.Done("show", "--csv")).Rows.Select(row => row[..3]));
    }

    [Fact]
    public async Task Waiting_trials_hold_their_part_of_the_budget_until_they_are_skipped()
    {
        bench.Edit("200", "3");
        var first = await bench.Done("ask", "--count", "5");
        Assert.Equal(3, first.Rows.Length);
        Assert.Contains("budget of 3", first.Errors, StringComparison.Ordinal);
        Assert.Equal(first.Output, (await bench.Done("ask", "--count", "5")).Output);

        (await bench.Tell("trial,value\n0,1\n1,skip\n2,2")).Succeeded();
        Assert.Equal("3", Assert.Single((await bench.Done("ask", "--count", "5")).Rows)[0]);
    }

    [Fact]
    public async Task A_sheet_that_was_asked_for_before_an_edit_is_told_after_it_and_once()
    {
        await bench.Done("ask", "--count", "3");
        (await bench.Tell(Header + "0,9,9,5")).Succeeded();
        bench.Edit("[0, 10]", "[0, 5]");

        const string Sheet = Header + "0,9,9,5\n1,2,2,4\n2,3,3,3";
        Assert.Equal(2, (await bench.Tell(Sheet)).Succeeded().Count("told"));
        var again = await bench.Tell(Sheet);
        Assert.Equal((0, 3, 3), (again.Count("told"), again.Count("evaluations"), again.Count("value")));
    }

    [Fact]
    public async Task The_sheet_of_show_carries_a_study_to_another_in_either_notation()
    {
        bench.Edit("budget = 200", "budget = 200\nconstraints = ['sag']");
        await bench.Done("ask", "--count", "4");
        var told = await bench.Tell("trial,value,sag\n0,-inf,1\n1,2.125,-1\n2,failed,\n3,4,\n");
        Assert.Equal((3, 1, 1), (told.Count("told"), told.Count("empty"), told.Count("trial")));

        using var other = new Bench(await File.ReadAllTextAsync(bench.Study));
        (await other.Tell((await bench.Done("show", "--csv", "--decimal", "comma")).Output, "--earlier")).Succeeded();
        Assert.Equal(await bench.Done("show", "--csv"), await other.Done("show", "--csv"));
    }

    [Fact]
    public async Task Earlier_measurements_steer_the_next_trials()
    {
        var grid = from x in Enumerable.Range(0, 6) from y in Enumerable.Range(0, 6) select (X: 2 * x, Y: 2 * y);
        (await bench.Tell(
            "x,y,value\n" + string.Concat(grid.Select(p => $"{p.X},{p.Y},{(p.X - 9) * (p.X - 9) + (p.Y - 1) * (p.Y - 1)}\n")))).Succeeded();
        var asked = (await bench.Done("ask", "--count", "12")).Rows;
        Assert.InRange(asked.Average(row => Bench.Number(row[1])), 7, 10);
        Assert.InRange(asked.Average(row => Bench.Number(row[2])), 0, 3);
    }

    [Theory]
    [InlineData("[0, 10]", "[0, 12]")]
    [InlineData("budget = 4", "budget = 4\nworkers = 12")]
    [InlineData("[variables]", "[variables]\nz = { real = [0, 1], guess = 0.2 }")]
    public async Task Waiting_trials_keep_their_numbers_and_their_part_of_the_budget_after_an_edit(string from, string to)
    {
        bench.Edit("200", "4");
        await bench.Done("ask", "--count", "3");
        bench.Edit(from, to);

        Assert.Equal("3", Assert.Single((await bench.Done("ask", "--count", "3")).Rows)[0]);
        Assert.Equal("[1,3]", (await bench.Tell("trial,value\n0,5\n2,4")).Succeeded().Json["waiting"]!.ToJsonString());
        (await bench.Tell("trial,value\n0,6")).Refused("already told");
    }

    [Fact]
    public async Task Show_says_when_its_sheet_lacks_trials_and_when_a_noisy_best_is_one_reading()
    {
        bench.Edit("budget = 200", "budget = 200\nnoisy = true");
        (await bench.Tell("x,y,value\n1,1,5\n9,9,4")).Succeeded();
        Assert.Empty((await bench.Done("show", "--csv")).Errors);
        bench.Edit("[0, 10]", "[0, 5]");

        Assert.Contains("lacks 1 trial", (await bench.Done("show", "--csv")).Errors, StringComparison.Ordinal);
        Assert.Contains("one reading", (await bench.Done("show")).Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Ask_never_overwrites_a_sheet()
    {
        await bench.Done("ask", "--out", bench.PathOf("monday.csv"));
        var written = await File.ReadAllBytesAsync(bench.PathOf("monday.csv"));
        (await bench.Do("ask", "--out", bench.PathOf("monday.csv"))).Refused("exists");
        Assert.Equal(written, await File.ReadAllBytesAsync(bench.PathOf("monday.csv")));
        Assert.Single((await bench.Done("ask", "--waiting")).Rows);
    }
}
