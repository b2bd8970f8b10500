namespace SimCluster.Testing;

/// <summary>Writes the last section of the manual's scenario reference.</summary>
internal static class KeyReference
{
    private const string Heading = "## All keys";

    /// <summary>The page with that section up to date.</summary>
    public static string In(string page) => page[..page.IndexOf(Heading, StringComparison.Ordinal)] + string.Join(
        '\n',
        [
            Heading, "", "<!-- From here on, SchemaTests writes this page from src/SimCluster.Scenarios/Keys. Edit the keys there. -->",
            .. Keys.AllSets.SelectMany(Section), "",
        ]).Replace("(scenarios.md#", "(#");

    private static IEnumerable<string> Section(KeySet set) =>
    [
        "", $"### Keys of {set.Name}", "", set.Meaning, "", "| Key | Takes | Meaning | If it is left out |", "| --- | --- | --- | --- |",
        .. set.All.Select(key => $"| `{key.Name}` | {key.Shape.Words} | {key.Meaning.TrimEnd('.')} | {LeftOut(key)} |"),
    ];

    private static string LeftOut(Key key) => key.IsRequired ? "Required" : key.Default is { } value ? $"`{value}`" : key.Otherwise;
}
