namespace SimCluster.Scenarios;

/// <summary>A grid of scenarios: every combination of the listed values, with the first key changing slowest.</summary>
internal sealed class Sweep
{
    private readonly List<Entry[]> _axes = [];

    public Sweep(Field field)
    {
        if (field.Exists && field.Node is not MapNode)
        {
            field.Expected("keys with a list of values each, as in {demand.mean: [5, 10, 20]}");
        }

        double cells = 1;
        foreach (Entry entry in (field.Node as MapNode)?.Entries.Where(entry => !entry.Value.IsNull).Take(Limits.SweptKeys) ?? [])
        {
            var values = new Field(field.Context, $"sweep.{Wording.Shorten(entry.Key, 100)}", entry.Value, entry.Origin);
            if (ReadAxis(values, entry.Key) is [_, ..] axis)
            {
                _axes.Add(axis);
                cells *= axis.Length;
            }
        }

        if (cells > Limits.Cells || (field.Node as MapNode)?.Entries.Count > Limits.SweptKeys)
        {
            field.Reject(
                $"The grid has {cells:N0} cells. Keep it to {Limits.Cells:N0} cells and {Limits.SweptKeys} keys, or use several runs.");
            _axes = [.. _axes.Select(axis => axis[..1])];
        }
    }

    public IReadOnlyList<string> SweptKeys => [.. _axes.Select(axis => axis[0].Key)];

    /// <summary>The changes that make each cell. With nothing swept, there is one cell with none.</summary>
    public IEnumerable<Entry[]> Cells => _axes.Aggregate<Entry[], IEnumerable<Entry[]>>(
        [[]], (cells, axis) => cells.SelectMany(cell => axis.Select(Entry[] (change) => [.. cell, change])));

    private Entry[] ReadAxis(Field field, string key)
    {
        if (Keys.NotSwept.Any(whole => KeyPath.Covers(whole, key)))
        {
            field.Reject("This belongs to the whole run, so it cannot be swept. Use a run for each value, with --set.");
            return [];
        }

        if (SweptKeys.FirstOrDefault(earlier => KeyPath.Covers(key, earlier)) is { } hidden)
        {
            field.Reject($"This would undo {hidden}. List it above that key.");
            return [];
        }

        if (field.Node is MapNode { Entries: [var inner, ..] })
        {
            field.Reject($"Join nested keys with dots, as in {key}.{inner.Key}: [...].");
            return [];
        }

        HashSet<string> seen = [];
        Field[] values = field.Items("[5, 10, 20]", Limits.Cells);
        foreach (Field value in values.Where(value => !seen.Add(YamlWriter.OneLine(value.Node!))))
        {
            value.Reject("This value is listed twice. Keep one.");
        }

        return [.. values.Select(value => new Entry(field.Origin, key, value.Node!))];
    }
}
