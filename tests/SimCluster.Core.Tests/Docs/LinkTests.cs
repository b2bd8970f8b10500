using System.Text.RegularExpressions;

namespace SimCluster.Core.Tests.Docs;

public class LinkTests
{
    [Fact]
    public void Every_relative_link_leads_to_a_file_and_a_heading_that_exist()
    {
        string[] pages = [Repository.PathOf("README.md"), .. Directory.GetFiles(Repository.PathOf("docs"), "*.md")];
        (string Page, string Target)[] links =
        [
            .. pages.SelectMany(page => Regex.Matches(ProseOf(page), @"\]\((?!\w+:)([^)\s]+)\)")
                .Select(link => (page, link.Groups[1].Value))),
        ];

        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(Resolves(link.Page, link.Target), $"{link.Page} links to {link.Target}"));
    }

    private static bool Resolves(string page, string target)
    {
        string[] parts = target.Split('#');
        string path = parts[0] == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]);
        return Path.Exists(path) && (parts.Length == 1 || AnchorsOf(path).Contains(parts[1]));
    }

    /// <summary>GitHub makes an anchor from a heading by dropping its punctuation and joining its words with hyphens.</summary>
    private static IEnumerable<string> AnchorsOf(string page) => Regex.Matches(ProseOf(page), "^#+ (.*)$", RegexOptions.Multiline)
        .Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));

    private static string ProseOf(string page) => Regex.Replace(File.ReadAllText(page), "```.*?```", "", RegexOptions.Singleline);
}
