using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Cmaes.Tool.Tests;

public sealed class FrontTests : IDisposable
{
    private const string Study = """
        budget = 300
        front = 5
        [variables]
        size = { real = [0, 1] }
        waste = { real = [-1, 1] }
        [objectives]
        cost = "minimize"
        life = "maximize"
        """;

    private readonly Bench bench = new(Study);

    public void Dispose() => bench.Dispose();

    [UnixFact]
    public async Task A_run_finds_the_front_and_show_and_plot_give_it()
    {
        const string Script = """awk -v size="$2" -v waste="$3" 'BEGIN { printf "%.15g %.15g\n", size^2 + waste^2, size }' """;
        bench.Edit(bench.Script(Script, "{size}", "{waste}") + Study);
        var front = (await bench.Done("run", "--json")).Json["front"]!.AsArray();
        Assert.InRange(front.Count, 3, 5);
        Assert.All(front, member => Assert.InRange((double)member!["settings"]!["waste"]!, -0.2, 0.2));
        Assert.InRange(Lives(front).Max() - Lives(front).Min(), 0.5, 1);

        Assert.Equal(front.ToJsonString(), (await bench.Done("show", "--json")).Json["front"]!.ToJsonString());
        await bench.Done("plot", "--out", bench.PathOf("front.svg"));
        var texts = XDocument.Load(bench.PathOf("front.svg")).Descendants().Where(part => part.Name.LocalName == "text");
        Assert.Contains(texts, text => text.Value.Contains("life", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_front_is_measured_by_hand_and_outlasts_an_edit()
    {
        Assert.Empty((await bench.Done("show", "--json")).Json["front"]!.AsArray());
        var asked = await bench.Done("ask", "--count", "5");
        Assert.StartsWith("trial,size,waste,cost,life\n", asked.Output, StringComparison.Ordinal);

        var told = (await bench.Tell("trial,life,cost\n0,10,1\n1,19,2\n2,15,3\n3,20,9\n4,,failed")).Succeeded();
        Assert.Equal([10, 19, 20], Lives(told.Json["front"]!.AsArray()).Order());
        Assert.Equal((1, 1), (told.Count("trial"), told.Count("failures")));

        bench.Edit("life = \"maximize\"", "life = \"minimize\"");
        Assert.Equal([10], Lives((await bench.Done("show", "--json")).Json["front"]!.AsArray()));
        Assert.Equal(5, (await bench.Done("ask", "--count", "5")).Rows.Length);
    }

    [Fact]
    public async Task An_objective_that_the_journal_lacks_is_refused()
    {
        bench.Edit(Study.Replace("life = \"maximize\"", "", StringComparison.Ordinal).Replace("front = 5", "", StringComparison.Ordinal));
        (await bench.Tell("size,waste,cost\n0,0,1")).Succeeded();
        bench.Edit(Study);
        var refused = await bench.Do("ask");
        Assert.Equal(3, refused.Code);
        Assert.Contains("objective", refused.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("reference = [1]", "one number for each objective")]
    [InlineData("front = 0", "from 1 to 500")]
    [InlineData("target = 1", "no single target")]
    [InlineData("goal = 'maximize'", "Remove 'goal'")]
    public async Task A_key_that_does_not_fit_the_objectives_is_named(string key, string advice)
    {
        bench.Edit("front = 5", key);
        (await bench.Do("show")).Refused("line 2", advice);
    }

    private static IEnumerable<double> Lives(JsonArray front) => front.Select(member => (double)member!["values"]!["life"]!);
}
