using System.Text.RegularExpressions;

namespace Vbn.Tests;

public partial class ManualLinkTests : Sandbox
{
    [Fact]
    public void EveryLinkInTheManualResolves()
    {
        string root = TestData.Root;
        string[] docs = Directory.GetFiles(Path.Combine(root, "docs"), "*.md", SearchOption.AllDirectories);
        string[] broken =
            [.. from page in docs.Append(Path.Combine(root, "README.md"))
               from link in BrokenLinks(page)
               select $"{Path.GetRelativePath(root, page)}: {link}"];
        Assert.True(broken.Length == 0, $"These links lead nowhere:\n{string.Join('\n', broken)}");
    }

    [Fact]
    public void AMissingFileOrHeadingIsFound()
    {
        Write("docs/other.md", "# Juno's `cruise`: 3σ, B-plane\n\n## Twice\n\n## Twice\n\n```sh\n# comment\n```\n");
        string page = Write("page.md", """
            # Top
            [a](docs/other.md#junos-cruise-3σ-b-plane) [b](docs/other.md#twice-1) [c](#top) [d](https://example.org) `[e](code.md)`
            [f](docs/other.md#comment) [g](#bottom) ![h](absent.png) [`[i]`](docs/another.md)
            """);
        Assert.Equal(["docs/other.md#comment", "#bottom", "absent.png", "docs/another.md"], BrokenLinks(page));
    }

    private static IEnumerable<string> BrokenLinks(string page)
    {
        string prose = InlineCode().Replace(WithoutCodeBlocks(page), "code");
        return RelativeLink().Matches(prose).Select(link => link.Groups["target"].Value).Where(target => !Resolves(page, target));
    }

    private static bool Resolves(string page, string target)
    {
        string[] parts = Uri.UnescapeDataString(target).Split('#', 2);
        string path = parts[0] == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]);
        return parts.Length == 1 ? Path.Exists(path) : File.Exists(path) && Anchors(path).Contains(parts[1]);
    }

    /// <summary>As GitHub makes them: lower case, without punctuation, and numbered where a heading is repeated.</summary>
    private static IEnumerable<string> Anchors(string page) =>
        from heading in Heading().Matches(WithoutCodeBlocks(page))
        group heading by Punctuation().Replace(heading.Groups["text"].Value.Trim().ToLowerInvariant(), "").Replace(' ', '-') into alike
        from repeat in Enumerable.Range(0, alike.Count())
        select repeat == 0 ? alike.Key : $"{alike.Key}-{repeat}";

    private static string WithoutCodeBlocks(string page) => CodeBlock().Replace(File.ReadAllText(page), "");

    [GeneratedRegex("^ *```.*?^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex("`[^`\n]*`")]
    private static partial Regex InlineCode();

    [GeneratedRegex(@"\]\((?![a-z]+:)(?<target>[^)\s]+)")]
    private static partial Regex RelativeLink();

    [GeneratedRegex("^#+ (?<text>.*)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
