using System.Text;

namespace Cmaes.Tool.Tests;

public class StudyFileTests
{
    private const string Variables = "\n[variables]\nx = { real = [0, 1] }\n";
    private const string Opening = "budget = 10\n[variables]\n";

    [Theory]
    [InlineData("seed = 1\nbugdet = 10" + Variables, 2, "Did you mean 'budget'?")]
    [InlineData("budget = 10\n[variable]\nx = { real = [0, 1] }", 2, "Did you mean 'variables'?")]
    [InlineData("budget = 0" + Variables, 1, "a whole number from 1")]
    [InlineData("budget = \"10\"" + Variables, 1, "a whole number")]
    [InlineData("budget = 10\nworkers = 5000" + Variables, 2, "from 1 to 1000")]
    [InlineData("budget = 10\ngoal = 'max'" + Variables, 2, "Did you mean 'maximize'?")]
    [InlineData("budget = 10\ngoal = maximize" + Variables, 2, "text in quotes")]
    [InlineData("budget = 10\ngoal = “maximize”" + Variables, 2, "straight quotes")]
    [InlineData("budget = 10\nbudget = 20" + Variables, 2, "each key once")]
    [InlineData("budget = 10\ncommand = './model {x}'" + Variables, 2, "No shell")]
    [InlineData("budget = 10\ncommand = [\"C:\\models\\run.exe\"]" + Variables, 2, "single quotes")]
    [InlineData("budget = 10\ncommand = ['a']\ntimeout = 00:10:00" + Variables, 3, "seconds")]
    [InlineData("budget = 10\nconstraints = ['x']" + Variables, 2, "given twice")]
    [InlineData("version = 2\nbudget = 10\nnews = 1" + Variables, 1, "Update the tool")]
    [InlineData("[variables]\nx = { real = [0, 1] }\nbudget = 10", 3, "top of the file")]
    [InlineData(Opening, 2, "There are 0 variables")]
    [InlineData(Opening + "größe = { real = [0, 1] }", 3, "such letters in quotes")]
    [InlineData(Opening + "x = [0, 1]", 3, "{ real = [0, 1] }")]
    [InlineData(Opening + "x = { int = [0, 1] }", 3, "Did you mean 'integer'?")]
    [InlineData(Opening + "x = { choices = ['a'] }", 3, "Did you mean 'choice'?")]
    [InlineData(Opening + "x = { real = [0, 1], log = [1, 2] }", 3, "exactly one")]
    [InlineData(Opening + "x = { real = [0,5, 1,5] }", 3, "two bounds")]
    [InlineData(Opening + "x = { real = [2, 1] }", 3, "lower bound first")]
    [InlineData(Opening + "x = { real = [0, inf] }", 3, "finite")]
    [InlineData(Opening + "x = { log = [0, 1] }", 3, "above 0")]
    [InlineData(Opening + "x = { integer = [0.5, 3] }", 3, "whole number")]
    [InlineData(Opening + "x = { real = [0, 1], guess = 2 }", 3, "guess")]
    [InlineData(Opening + "x = { choice = [] }", 3, "no values")]
    [InlineData(Opening + "x = { choice = [\n'a',\n'a'] }", 5, "twice")]
    [InlineData(Opening + "x = { choice = ['steel', 'zinc'], guess = 'stel' }", 3, "Did you mean 'steel'?")]
    [InlineData(Opening + "'{x}' = { real = [0, 1] }", 3, "braces")]
    [InlineData(Opening + "x = { real = [0, 1] }\n[objectives]\ncost = 'least'", 5, "minimize, maximize")]
    [InlineData(Opening + "x.real = [0, 1]\n[objectives]\na = 'minimize'\nb = 'minimize'\nc = 'minimize'\nd = 'minimize'", 4, "from 1 to 3")]
    public async Task A_mistake_is_named_with_its_line_and_what_to_do(string study, int line, string advice)
    {
        using var bench = new Bench(study);
        (await bench.Do("ask")).Refused($"study.toml, line {line}:", advice);
        Assert.Equal([bench.Study], Directory.GetFiles(bench.Folder));
    }

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-8", "\r")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\r\n")]
    public async Task A_study_reads_alike_however_it_was_saved(string encoding, string lineEnd)
    {
        const string Study = "budget = 10\n[variables.'größe']\nreal = [0, 1]\n";
        using var plain = new Bench("budget = 10\nvariables.'größe' = { real = [0, 1] }");
        using var saved = new Bench("");
        await File.WriteAllTextAsync(saved.Study, Study.ReplaceLineEndings(lineEnd), Encoding.GetEncoding(encoding));
        Assert.Equal(await plain.Done("ask"), await saved.Done("ask"));
    }

    [Fact]
    public async Task A_legacy_letter_is_refused_unless_it_is_in_a_comment()
    {
        using var bench = new Bench("");
        await File.WriteAllTextAsync(bench.Study, "# größe\n" + Opening + "x = { choice = ['é'] }", Encoding.Latin1);
        (await bench.Do("ask")).Refused("line 4", "UTF-8");
        await File.WriteAllTextAsync(bench.Study, "budget = 10 # größe" + Variables, Encoding.Latin1);
        await bench.Done("ask");
    }

    [Fact]
    public async Task A_study_beyond_the_limits_is_refused()
    {
        using var bench = new Bench(Opening + string.Concat(Enumerable.Range(0, 1001).Select(k => $"x{k}.real = [0, 1]\n")));
        (await bench.Do("show")).Refused("1001 variables", "1000");
        bench.Edit("budget = " + new string('[', 500_000));
        (await bench.Do("show")).Refused("line 1");
        bench.Edit(string.Concat(Enumerable.Repeat("a.", 200_000)) + "a = 1");
        (await bench.Do("show")).Refused("line 1");
        bench.Edit(new string('#', 2 << 20));
        (await bench.Do("show")).Refused("1 MB");
    }

    [Fact]
    public async Task The_study_of_init_is_valid_with_every_key_that_it_suggests()
    {
        using var bench = new Bench("mine");
        (await bench.Do("init")).Refused("exists");
        Assert.Equal(["mine"], bench.Lines("study.toml"));

        File.Delete(bench.Study);
        await bench.Done("init");
        Assert.StartsWith("trial,rate,length,count,metal,value\n", (await bench.Done("ask")).Output, StringComparison.Ordinal);

        var lines = bench.Lines("study.toml").TakeWhile(line => line != "# [objectives]");
        bench.Edit(string.Join('\n', lines.Select(line => line.Split(' ') is ["#", _, "=", ..] ? line[2..] : line)));
        var sheet = await bench.Done("ask");
        Assert.StartsWith("trial,rate,length,count,metal,gauge,angle,trees,ohms,value,stress\n", sheet.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("rnu", "Did you mean 'run'?")]
    [InlineData("run --jsn", "Did you mean '--json'?")]
    [InlineData("ask --count 0", "from 1 to 10000")]
    [InlineData("ask --decimal dot", "point or comma")]
    [InlineData("show no-such-study.toml", "cmaes init")]
    public async Task A_mistake_in_the_arguments_says_what_to_do(string arguments, string advice) =>
        (await Bench.Call(arguments.Split(' '))).Refused(advice);

    [Theory]
    [InlineData("init")]
    [InlineData("run")]
    [InlineData("show")]
    [InlineData("plot")]
    [InlineData("ask")]
    [InlineData("tell")]
    public async Task Help_has_examples(string verb) =>
        Assert.Contains(
            $"  cmaes {verb} ", (await Bench.Call([verb, "--help"])).Succeeded().Output.Split("Examples:")[1], StringComparison.Ordinal);
}
