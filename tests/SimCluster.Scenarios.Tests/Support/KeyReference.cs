namespace SimCluster.Testing;

/// <summary>Writes the manual's page of scenario keys.</summary>
internal static class KeyReference
{
    public static string Page() => string.Join('\n', Keys.AllSets.SelectMany(Section).Prepend("""
        # Scenario keys

        This page lists every key of a scenario, starting from the top level. [Scenarios](scenarios.md) shows them in use.

        <!-- Written from src/SimCluster.Scenarios/Keys by SchemaTests. Edit the keys there. -->
        """)) + "\n";

    private static IEnumerable<string> Section(KeySet set) =>
    [
        "", $"## {set.Name}", "", set.Meaning, "", "| Key | Takes | Meaning | If it is left out |", "| --- | --- | --- | --- |",
        .. set.All.Select(key => $"| `{key.Name}` | {key.Shape.Words} | {key.Meaning.TrimEnd('.')} | {LeftOut(key)} |"),
    ];

    private static string LeftOut(Key key) => key.IsRequired ? "Required" : key.Default is { } value ? $"`{value}`" : key.Otherwise;
}
