using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace SimCluster.Cli.Tests;

public class ProjectReferenceTests
{
    [Fact]
    public void A_project_refers_only_to_those_above_it_in_the_architecture_page()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/architecture.md"));
        string[] layers =
            [.. Regex.Matches(page, @"^\| `(SimCluster\.\w+)` \|", RegexOptions.Multiline).Select(row => row.Groups[1].Value)];
        Assert.Equal(Directory.GetDirectories(Repository.PathOf("src")).Select(Path.GetFileName).Order(), layers.Order());
        for (int layer = 0; layer < layers.Length; layer++)
        {
            Assert.Empty(References(layers[layer], "ProjectReference").Select(Path.GetFileNameWithoutExtension).Except(layers[..layer]));
        }
    }

    [Theory]
    [InlineData("SimCluster.Core")]
    [InlineData("SimCluster.Sales")]
    [InlineData("SimCluster.Fitting")]
    [InlineData("SimCluster.Scenarios")]
    [InlineData("SimCluster.Runs")]
    [InlineData("SimCluster.Experiments")]
    [InlineData("SimCluster.Reports")]
    public void The_mathematics_and_the_files_need_no_Orleans(string project) =>
        Assert.DoesNotContain(References(project, "PackageReference"), package => package.Contains("Orleans"));

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument.Load(Repository.PathOf($"src/{project}/{project}.csproj")).Descendants(kind)
            .Select(item => item.Attribute("Include")!.Value);
}
