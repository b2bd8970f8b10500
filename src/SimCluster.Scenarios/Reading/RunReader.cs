namespace SimCluster.Scenarios;

/// <summary>The product-locations to record. An empty list of names selects all.</summary>
internal sealed record RecordSpec(Field Field, Field[] Products, Field[] Locations, int First);

internal sealed record RunSpec(
    string Name, IReadOnlyDictionary<string, string> Tags, ClockSettings Clock, IReadOnlyList<Threshold> Thresholds, RecordSpec? Record);

/// <summary>Reads what belongs to the whole run, not to a cell.</summary>
internal static class RunReader
{
    public static RunSpec Read(Section root, string defaultName, CellSpec cell, ClockSettings clock) => new(
        root.Or("name", defaultName).Text() ?? "", ReadTags(root["tags"]), clock, new ThresholdReader(cell, clock).Read(root["thresholds"]),
        root["record"].Exists ? ReadRecord(root["record"].Section(Keys.Record)) : null);

    private static Dictionary<string, string> ReadTags(Field field)
    {
        string[] names = [.. (field.Node as MapNode)?.Entries.Where(entry => !entry.Value.IsNull).Select(entry => entry.Key) ?? []];
        if (field.Exists && (field.Node is not MapNode || names.Length > Limits.Tags || names.Any(name => name.Length > Limits.NameLength)))
        {
            field.Expected($"up to {Limits.Tags} short names with a value each, as in {{team: fresh, build: 1412}}");
            return [];
        }

        Section tags = field.Section([.. (field.Node as MapNode)?.Entries.Select(entry => entry.Key) ?? []]);
        return names.ToDictionary(name => name, name => tags[name].Text() ?? "");
    }

    private static RecordSpec ReadRecord(Section section)
    {
        if (section.Field.Node is MapNode { Entries: [] })
        {
            section.Field.Reject("It chooses nothing. Add products, locations or first, as in {first: 10}.");
        }

        return new RecordSpec(
            section.Field, Names(section["products"]), Names(section["locations"]),
            section["first"].Count(Limits.RecordedProductLocations));

        static Field[] Names(Field field) =>
            [.. (field.Node is Scalar ? [field] : field.Items("[P1, P2]", Limits.RecordedProductLocations))
                .Where(name => name.Text() is not null)];
    }
}
