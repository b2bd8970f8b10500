namespace SimCluster.Scenarios;

/// <summary>The dotted keys of --set and sweeps. In a list, a step is the name of an item, or its place counted from 1.</summary>
internal static class KeyPath
{
    /// <summary>Gives a tree with the value in place, making the maps that lead to it. Throws if the key can lead nowhere.</summary>
    public static MapNode Set(MapNode root, Entry change)
    {
        string[] steps = change.Key.Split('.');
        return steps.Length > Limits.Depth || steps.Contains("")
            ? throw change.Origin.Refusal(
                $"{Wording.Quote(change.Key)} is not a key. Write one such as demand.mean or learners.NAME.delta.")
            : (MapNode)Set(root, change.Key, change);
    }

    /// <summary>The value that a key has, or null if it has none.</summary>
    public static Node? Get(Node? node, string key)
    {
        string step = node is ListNode list ? StepIn(list, key) : key.Split('.', 2)[0];
        return key.Length == 0 || node is null ? node
            : Get(node is ListNode items ? items.Items.ElementAtOrDefault(IndexIn(items, step)) : (node as MapNode)?.ValueOf(step),
                After(key, step));
    }

    /// <summary>Whether a change to <paramref name="key"/> replaces what <paramref name="other"/> names.</summary>
    public static bool Covers(string key, string other) => other == key || other.StartsWith(key + ".", StringComparison.Ordinal);

    private static Node Set(Node? node, string rest, Entry change)
    {
        if (rest.Length == 0)
        {
            return change.Value;
        }

        string step = rest.Split('.', 2)[0], parent = change.Key[..^rest.Length].TrimEnd('.');
        if (node is ListNode list)
        {
            return SetItem(list, rest, parent, change);
        }

        // A map may replace a plain value, so that confidence.c1 can be set where the scenario says "confidence: practical".
        MapNode map = node as MapNode ?? new MapNode(change.Origin, []);
        Entry? old = map.Find(step);
        Node value = Set(old?.Value, After(rest, step), change);
        return map.With(new Entry(old is null || rest == step ? change.Origin : old.Origin, step, value));
    }

    private static ListNode SetItem(ListNode list, string rest, string parent, Entry change)
    {
        string step = StepIn(list, rest);
        int index = IndexIn(list, step);
        if (index < 0)
        {
            string[] known = [.. list.Items.Select(NameOf).OfType<string>()];
            string cure = known.Length > 0 ? Wording.Suggest(step, known) : $"Count its items from 1 to {list.Items.Count}.";
            throw change.Origin.Refusal($"{parent} has no item {Wording.Quote(step)}. {cure}");
        }

        Node[] items = [.. list.Items];
        items[index] = Set(items[index], After(rest, step), change);
        return list with { Items = items };
    }

    /// <summary>An item's name may have dots in it, so the longest name that fits is the next step.</summary>
    private static string StepIn(ListNode list, string rest) =>
        list.Items.Select(NameOf).OfType<string>().Where(name => Covers(name, rest)).MaxBy(name => name.Length) ?? rest.Split('.', 2)[0];

    private static int IndexIn(ListNode list, string step) => list.Items.Select(NameOf).ToList().IndexOf(step) is >= 0 and int named
        ? named
        : int.TryParse(step, out int place) && place <= list.Items.Count ? place - 1 : -1;

    private static string After(string rest, string step) => rest[Math.Min(step.Length + 1, rest.Length)..];

    /// <summary>A learner with no name goes by its algorithm.</summary>
    public static string? NameOf(Node item) =>
        item is MapNode map ? ((map.ValueOf("name") ?? map.ValueOf("algorithm")) as Scalar)?.Text : null;
}
