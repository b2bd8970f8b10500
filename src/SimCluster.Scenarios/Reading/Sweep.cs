namespace SimCluster.Scenarios;

/// <summary>A key that a sweep varies. Keys that change together have the same <paramref name="Axis"/>.</summary>
internal sealed record SweptKey(string Name, int Axis, Entry[] Values);

/// <summary>A grid of scenarios: every combination of the axes' values, with the first axis changing slowest.</summary>
internal sealed class Sweep
{
    private readonly List<SweptKey> _keys = [];
    private readonly List<int> _lengths = [];

    public Sweep(Field field)
    {
        if (field.Exists && field.Node is not MapNode)
        {
            field.Expected("keys with a list of values each, as in {demand.mean: [5, 10, 20]}");
        }

        foreach (Entry entry in (field.Node as MapNode)?.Entries.Where(entry => !entry.Value.IsNull).Take(Limits.SweptKeys) ?? [])
        {
            var values = new Field(field.Context, $"sweep.{Wording.Shorten(entry.Key, 100)}", entry.Value, entry.Origin);
            if (CanSweep(values, entry.Key))
            {
                Add(values, entry.Key);
            }
        }

        double cells = _lengths.Aggregate(1.0, (product, length) => product * length);
        if (cells > Limits.Cells || (field.Node as MapNode)?.Entries.Count > Limits.SweptKeys)
        {
            field.Reject(
                $"The grid has {cells:N0} cells. Keep it to {Limits.Cells:N0} cells and {Limits.SweptKeys} keys, or use several runs.");
            _lengths = [.. _lengths.Select(_ => 1)];
        }
    }

    public IReadOnlyList<SweptKey> SweptKeys => _keys;

    /// <summary>The changes that make each cell. With nothing swept, there is one cell with none.</summary>
    public IEnumerable<Entry[]> Cells => _lengths
        .Aggregate<int, IEnumerable<int[]>>(
            [[]], (cells, length) => cells.SelectMany(cell => Enumerable.Range(0, length).Select(int[] (place) => [.. cell, place])))
        .Select(places => _keys.Select(key => key.Values[places[key.Axis]]).ToArray());

    private bool CanSweep(Field field, string key)
    {
        string? refusal =
            Keys.NotSwept.Any(whole => KeyPath.Covers(whole, key))
                ? "This belongs to the whole run, so it cannot be swept. Use a run for each value, with --set."
            : _keys.FirstOrDefault(earlier => KeyPath.Covers(key, earlier.Name)) is { } hidden
                ? $"This would undo {hidden.Name}. List it above that key."
            : field.Node is MapNode { Entries: [var inner, ..] entries } && !entries.Any(entry => Keys.Range.Contains(entry.Key))
                ? $"Join nested keys with dots, as in {key}.{inner.Key}: [...], or give a range, as in {{from: 1, to: 9, step: 2}}."
            : null;
        if (refusal is not null)
        {
            field.Reject(refusal);
        }

        return refusal is null;
    }

    private void Add(Field field, string key)
    {
        Section? range = field.Node is MapNode ? field.Section(Keys.Range) : null;
        Node[] values = range is null ? Listed(field) : range["values"].Exists ? Listed(range["values"]) : SweepRange.Read(range, key);
        if (range?["values"].Exists == true)
        {
            Array.ForEach(["from", "to", "step", "count", "log"], name => range[name].Forbid("Give values or a range, not both."));
        }

        int? axis =
            values.Length == 0 ? null : range?["with"].Exists == true ? AxisOf(range["with"], values.Length) : NewAxis(field, values);
        if (axis is not null)
        {
            _keys.Add(new SweptKey(key, axis.Value, [.. values.Select(value => new Entry(field.Origin, key, value))]));
        }

        static Node[] Listed(Field list) => [.. list.Items("[5, 10, 20]", Limits.Cells).Select(item => item.Node!)];
    }

    private int NewAxis(Field field, Node[] values)
    {
        HashSet<string> seen = [];
        foreach ((int index, Node twice) in values.Index().Where(value => !seen.Add(YamlText.OneLine(value.Item))))
        {
            (field with { Path = $"{field.Path}.{index + 1}", Origin = twice.Origin }).Reject("This value is listed twice. Keep one.");
        }

        _lengths.Add(values.Length);
        return _lengths.Count - 1;
    }

    private int? AxisOf(Field with, int length)
    {
        SweptKey? leader = _keys.FirstOrDefault(key => with.Is(key.Name));
        if (leader?.Values.Length != length)
        {
            with.Reject(leader is null
                ? "Name a key that is swept above this one."
                : $"{leader.Name} has {leader.Values.Length} values, and this key has {length}. Give them the same number.");
        }

        return leader?.Values.Length == length ? leader.Axis : null;
    }
}
