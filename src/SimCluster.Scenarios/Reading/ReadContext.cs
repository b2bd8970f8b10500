using System.Diagnostics.CodeAnalysis;

namespace SimCluster.Scenarios;

internal enum Purpose
{
    Run,

    /// <summary>Needs only demand and costs, so episodes and learners may be left out.</summary>
    Solve,

    /// <summary>
    /// Opens a stored plan. Its scenario was accepted once, so it is not checked again: a check that is added later must not strand
    /// the run, and this machine may have none of the user's files.
    /// </summary>
    Restore,
}

/// <summary>The value that was settled earlier for a key that a cell leaves out, such as learners.2.share, or null.</summary>
internal delegate string? SettledValues(int cell, string path);

/// <summary>
/// Gathers what one reading of a scenario finds. After a mistake, readers go on with a stand-in value that is never played.
/// </summary>
internal sealed class ReadContext(Purpose purpose, LearnerCatalog catalog, Func<string, string?>? settled = null)
{
    private HashSet<Node>? _read = new(ReferenceEqualityComparer.Instance);

    public LearnerCatalog Catalog => catalog;

    public bool IsChecked => purpose != Purpose.Restore;

    public Purpose Purpose => purpose;

    public List<Mistake> Mistakes { get; } = [];

    /// <summary>The defaults that were used, by the identity of each map that was read.</summary>
    public Dictionary<object, List<Entry>> Defaults { get; } = [];

    /// <summary>Every value that stood for a key which was left out, by the key's path.</summary>
    public Dictionary<string, string> Assumed { get; } = [];

    /// <summary>The value for a key that was left out: the one that was settled earlier, or else today's default.</summary>
    [return: NotNullIfNotNull(nameof(today))]
    public string? Assume(string path, string? today) => (settled?.Invoke(path) ?? today) is { } value ? Assumed[path] = value : null;

    /// <summary>Notes that a value has been put to use, and hands it back.</summary>
    public Scalar? Use(Node? node)
    {
        if (node is Scalar)
        {
            _read?.Add(node);
        }

        return node as Scalar;
    }

    /// <summary>Whether any part of a value was put to use. An empty one has nothing to use.</summary>
    public bool HasRead(Node? node) => node switch
    {
        null or { IsNull: true } => true,
        MapNode map => map.Entries.Count == 0 || map.Entries.Any(entry => HasRead(entry.Value)),
        ListNode list => list.Items.Count == 0 || list.Items.Any(HasRead),
        _ => _read!.Contains(node),
    };

    /// <summary>A large sweep keeps every cell's context, so each drops this as soon as it can.</summary>
    public void ForgetReads() => _read = null;
}
