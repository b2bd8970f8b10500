namespace SimCluster.Scenarios;

/// <summary>A map of known keys. Making one rejects every other key.</summary>
internal sealed class Section
{
    private readonly MapNode? _map;
    private readonly IReadOnlyList<string> _keys;

    /// <summary>Keys that were misspelt, and so should not be reported as missing too.</summary>
    private readonly HashSet<string> _misspelt = [];

    public Section(Field field, IReadOnlyList<string> keys)
    {
        (Field, _map, _keys) = (field, field.Node as MapNode, keys);
        if (_map is null)
        {
            if (field.Exists)
            {
                field.Expected($"keys with values, from: {Wording.Shorten(string.Join(", ", keys), 100)}");
            }

            return;
        }

        field.Context.Defaults.TryAdd(_map.Identity, []);
        foreach (Entry entry in _map.Entries.Where(entry => !keys.Contains(entry.Key)).Take(Limits.MistakesShown))
        {
            _misspelt.Add(Wording.Nearest(entry.Key, keys) ?? "");
            (OwnerOf(entry) with { Origin = entry.Origin }).Reject(
                $"{Wording.Quote(entry.Key)} is not a key here. {CureFor(entry, keys)}");
        }
    }

    public Field Field { get; }

    public Field this[string key]
    {
        get
        {
            // A list or a map may start on the line after its key, which is the line that a user looks for.
            Entry? entry = _map?.Find(key);
            Node? value = _map?.ValueOf(key);
            string path = $"{OwnerOf(entry).Path}.{key}".TrimStart('.');
            return new Field(Field.Context, path, value, (value as Scalar)?.Origin ?? entry?.Origin ?? Field.Origin);
        }
    }

    public Field Required(string key, string example)
    {
        if (_map is not null && !this[key].Exists && !_misspelt.Contains(key))
        {
            (Field with { Origin = this[key].Origin }).Reject($"'{key}' is missing. Add it, as in {key}: {example}");
        }

        return this[key];
    }

    /// <summary>The key's value, or else the default in its table.</summary>
    public Field OrDefault(string key) => Or(key, DefaultOf(key));

    /// <summary>The key's value, or else a default, which the resolved scenario will then spell out.</summary>
    public Field Or(string key, string? fallback) => OrQuietly(key, fallback) is { Node: { } value } ? Or(key, value) : this[key];

    /// <summary>Like <see cref="Or(string, string)"/>, for a default that would only clutter the resolved scenario.</summary>
    public Field OrQuietly(string key) => OrQuietly(key, DefaultOf(key));

    /// <inheritdoc cref="OrQuietly(string)"/>
    public Field OrQuietly(string key, string? fallback) =>
        this[key] is { Exists: false } absent && Field.Context.Assume(absent.Path, fallback) is { } text
            ? absent with { Node = new Scalar(Field.Origin, text, IsQuoted: true) }
            : this[key];

    /// <summary>For a key that has no default today, though it had one in an earlier release.</summary>
    public Field OrSettled(string key) => Or(key, fallback: (string?)null);

    public Field Or(string key, Node fallback)
    {
        if (this[key].Exists)
        {
            return this[key];
        }

        if (_map is not null)
        {
            Field.Context.Defaults[_map.Identity].Add(new Entry(Field.Origin, key, fallback));
        }

        return this[key] with { Node = fallback };
    }

    private string DefaultOf(string key) => ((KeySet)_keys).DefaultOf(key);

    private Field OwnerOf(Entry? entry) =>
        entry is not null && Field.Base is { Node: MapNode top } && ReferenceEquals(top.Find(entry.Key), entry) ? Field.Base : Field;

    private static string CureFor(Entry entry, IReadOnlyList<string> keys) => entry.Key switch
    {
        var key when key.Contains('\u00A0') => "It holds a no-break space, as text copied from a page does. Type a plain space.",
        var key when key.AsSpan().ContainsAny("\u201C\u201D\u2018\u2019") =>
            "It has curly quotes, as a word processor types them. Remove them.",
        var key when entry.Value.IsNull && key.AsSpan().ContainsAny(':', '=') => "Write a colon and a space between a key and its value.",
        [>= '0' and <= '9', ..] when entry.Value.IsNull =>
            "A comma ends a value, so write numbers with a decimal point and no thousands separator.",
        var key when key.Contains('.') => "Dotted keys are for --set and sweep. Here, nest one key under the other.",
        var key when Wording.Nearest(key, keys) is null && Keys.Scenario.Contains(key) =>
            "It belongs at the top level. Remove its indent.",
        var key => Wording.Suggest(key, keys),
    };
}
