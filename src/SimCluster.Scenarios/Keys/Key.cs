using System.Collections;

namespace SimCluster.Scenarios;

/// <summary>One key of a scenario. The reader, the schema and the manual's reference all come from this.</summary>
/// <param name="Name">As the user types it.</param>
/// <param name="Shape">What an editor accepts for it. The reader also checks it against other keys.</param>
/// <param name="Meaning">In Markdown, with links as from the manual's folder.</param>
/// <param name="Default">The value that the reader takes if it is left out, where that is always the same.</param>
internal sealed record Key(string Name, Shape Shape, string Meaning, string? Default = null)
{
    /// <summary>What leaving it out means, in words, where there is no one <see cref="Default"/>.</summary>
    public string Otherwise { get; init; } = "";

    /// <summary>Whether its map is never complete without it, not even in a group or a sweep that could supply it.</summary>
    public bool IsRequired { get; init; }

    /// <summary>Says which types of demand, or which algorithms, take it.</summary>
    public Key For(params string[] takers) =>
        this with { Meaning = $"For `{string.Join("`, `", takers)}`: {char.ToLowerInvariant(Meaning[0])}{Meaning[1..]}" };
}

/// <summary>The keys of one kind of map. As a list, it is their names.</summary>
/// <param name="Name">Its name in the schema, and its heading in the reference.</param>
/// <param name="Meaning">What such a map is for.</param>
/// <param name="All">In the order in which they are shown.</param>
internal sealed record KeySet(string Name, string Meaning, params Key[] All) : IReadOnlyList<string>
{
    private readonly string[] _names = Array.ConvertAll(All, key => key.Name);

    /// <summary>Rules of JSON Schema that span its keys.</summary>
    public string Rules { get; init; } = "{}";

    public int Count => _names.Length;

    public string this[int index] => _names[index];

    public int IndexOf(string name) => Array.IndexOf(_names, name);

    public string DefaultOf(string name) => All[IndexOf(name)].Default ?? throw new InvalidOperationException($"{name} has no default.");

    public IEnumerator<string> GetEnumerator() => _names.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
