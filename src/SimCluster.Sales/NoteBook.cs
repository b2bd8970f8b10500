namespace SimCluster.Sales;

/// <summary>Collects what the reader skipped or reinterpreted, so that none of it happens in silence.</summary>
internal sealed class NoteBook
{
    private readonly List<SalesNote> _notes = [];

    public IReadOnlyList<SalesNote> Notes => _notes;

    public void Add(string key, long count, string text) => _notes.Add(new SalesNote(key, count, text));

    /// <summary>Notes "what: count. rule", unless it never happened.</summary>
    public void Count(string key, long count, string what, string rule)
    {
        if (count > 0)
        {
            Add(key, count, $"{what}: {count:N0}. {rule}");
        }
    }

    /// <summary>Takes over the notes on a second file.</summary>
    public void Include(NoteBook other, string keyPrefix, string path) => _notes.AddRange(
        other._notes.Select(note => new SalesNote(keyPrefix + note.Key, note.Count, $"{Path.GetFileName(path)}: {note.Text}")));
}
