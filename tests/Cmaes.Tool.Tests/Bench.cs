using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace Cmaes.Tool.Tests;

internal sealed record Reply(int Code, string Output, string Errors)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    /// <summary>The cells of a sheet without quotes, below its header.</summary>
    public string[][] Rows => [.. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split(','))];

    public long Count(string name) => (long)Json[name]!;

    public Reply Succeeded()
    {
        Assert.True(Code == 0, $"Exit code {Code}: {Errors}{Output}");
        return this;
    }

    public void Refused(params string[] words)
    {
        Assert.True(Code == 2, $"Exit code {Code}: {Errors}{Output}");
        Assert.All(words, word => Assert.Contains(word, Errors, StringComparison.Ordinal));
    }
}

/// <summary>A folder with a study, and the tool called in this process.</summary>
internal sealed class Bench : IDisposable
{
    public Bench(string study) => Edit(study);

    public string Folder { get; } = Directory.CreateTempSubdirectory("cmaes tool é").FullName;

    public string Study => PathOf("study.toml");

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static async Task<Reply> Call(string[] arguments, CancellationToken token = default)
    {
        using var output = new StringWriter();
        using var errors = new StringWriter();
        var code = await CommandLine.RunAsync(arguments, new(output, errors, () => Stream.Null), token);
        return new(code, output.ToString(), errors.ToString());
    }

    public string PathOf(string name) => Path.Join(Folder, name);

    public void Edit(string study) => File.WriteAllText(Study, study);

    public void Edit(string from, string to) => Edit(File.ReadAllText(Study).Replace(from, to, StringComparison.Ordinal));

    /// <summary>A study's command that runs this script with sh. Its first argument is the folder.</summary>
    public string Script(string script, params string[] arguments)
    {
        File.WriteAllText(PathOf("model.sh"), script);
        return $"command = ['sh', 'model.sh', '{Folder}'{string.Concat(arguments.Select(argument => $", '{argument}'"))}]\n";
    }

    public string[] Lines(string name) => File.Exists(PathOf(name)) ? File.ReadAllLines(PathOf(name)) : [];

    public Task<Reply> Do(string verb, params string[] options) => Call([verb, Study, .. options]);

    public async Task<Reply> Done(string verb, params string[] options) => (await Do(verb, options)).Succeeded();

    public Task<Reply> Tell(string sheet, params string[] options) => Tell(Encoding.UTF8.GetBytes(sheet), options);

    public Task<Reply> Tell(byte[] sheet, params string[] options)
    {
        File.WriteAllBytes(PathOf("sheet.csv"), sheet);
        return Do("tell", [PathOf("sheet.csv"), "--json", .. options]);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}

/// <summary>A test whose program is a script for sh and awk.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs sh and awk." : null;
}
