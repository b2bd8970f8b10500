namespace SimCluster.Scenarios;

/// <summary>Where a value was written: a line of a file, or a flag, which has no line.</summary>
internal readonly record struct Origin(string Source, long? Line)
{
    public Mistake Mistake(string message) => new(Source, Line, message);

    public BadInputException Refusal(string message) => new([Mistake(message)]);
}

/// <summary>An immutable YAML value that knows where it was written. Aliases and merge keys are already expanded.</summary>
internal abstract record Node(Origin Origin)
{
    public bool IsNull => this is Scalar { IsQuoted: false, Text: "" or "~" or "null" or "Null" or "NULL" };
}

/// <summary>
/// Text as it was typed. The key that it belongs to decides whether it is a number, so a name such as 007 stays as it is.
/// </summary>
internal sealed record Scalar(Origin Origin, string Text, bool IsQuoted = false) : Node(Origin);

internal sealed record ListNode(Origin Origin, IReadOnlyList<Node> Items) : Node(Origin);

internal sealed record Entry(Origin Origin, string Key, Node Value);

internal sealed record MapNode(Origin Origin, IReadOnlyList<Entry> Entries) : Node(Origin)
{
    /// <summary>
    /// Stays the same when the map is edited, so that a default which a sweep's cell used can be written back to the right map.
    /// </summary>
    public object Identity { get; init; } = new();

    public Entry? Find(string key) => Entries.FirstOrDefault(entry => entry.Key == key);

    /// <summary>The value of a key. A null value is the same as none.</summary>
    public Node? ValueOf(string key) => Find(key)?.Value is { IsNull: false } value ? value : null;

    public MapNode With(Entry changed) => this with
    {
        Entries = Find(changed.Key) is null
            ? [.. Entries, changed]
            : [.. Entries.Select(entry => entry.Key == changed.Key ? changed : entry)],
    };

    public MapNode WithValues(Func<Entry, Node> valueOf) =>
        this with { Entries = [.. Entries.Select(entry => entry with { Value = valueOf(entry) })] };

    public MapNode Without(string key) => this with { Entries = [.. Entries.Where(entry => entry.Key != key)] };
}
