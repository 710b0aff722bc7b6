using System.Text.RegularExpressions;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Docs;

public partial class ManualTests
{
    public static TheoryData<string> Pages =>
    [
        "README.md",
        .. Directory.GetFiles(Path.Combine(SharedData.Repository, "docs"), "*.md", SearchOption.AllDirectories)
            .Select(page => Path.GetRelativePath(SharedData.Repository, page)),
    ];

    private static Lazy<List<string>> Programs { get; } = new(() =>
        [.. from folder in new[] { "tests", "samples", ".ci" }
            from file in Directory.EnumerateFiles(Path.Combine(SharedData.Repository, folder), "*.?s", SearchOption.AllDirectories)
            where !file.Contains($"{Path.DirectorySeparatorChar}obj{Path.DirectorySeparatorChar}", StringComparison.Ordinal)
            select Trimmed(File.ReadAllText(file))]);

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_code_block_stands_in_a_test_or_sample(string page) =>
        Assert.All(
            CodeBlock().Matches(File.ReadAllText(Path.Combine(SharedData.Repository, page))).Select(block => Trimmed(block.Groups[1].Value)),
            block => Assert.True(Programs.Value.Exists(program => program.Contains(block, StringComparison.Ordinal)), $"No test or sample has:\n{block}"));

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_leads_to_a_file(string page)
    {
        var path = Path.Combine(SharedData.Repository, page);
        Assert.All(
            LocalLink().Matches(File.ReadAllText(path)).Select(link => link.Groups[1].Value),
            target => Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(path)!, target)), $"{target} does not exist."));
    }

    // A page may begin a block with the using directives that a test has at the top of its file.
    private static string Trimmed(string code) =>
        string.Join('\n', code.Split('\n').Select(line => line.Trim()).Where(line => line.Length > 0 && !Directive().IsMatch(line)));

    [GeneratedRegex(@"```[cf]sharp\r?\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"\]\((?!https?:)([^)#\s]+)[^)]*\)")]
    private static partial Regex LocalLink();

    [GeneratedRegex(@"^using [\w.]+;$")]
    private static partial Regex Directive();
}
