using System.Globalization;

namespace SimCluster.Runs;

/// <summary>A run's scenario as a flat list of keys and values. The keys are spelt as --set spells them.</summary>
internal sealed class ScenarioKeys
{
    private readonly OrderedDictionary<string, (string[] Steps, string Value)> _keys = [];

    private ScenarioKeys(MapNode root) => Add([], root);

    public IEnumerable<string> SweptKeys => _keys.Values.Where(key => key.Steps is ["sweep", _]).Select(key => key.Steps[1]);

    /// <summary>The value as YAML on one line, or null if the scenario does not have the key.</summary>
    public string? this[string key] => _keys.TryGetValue(key, out var found) ? found.Value : null;

    public static ScenarioKeys Read(string path) => new(ScenarioTree.Parse(ScenarioText.Load(path), path, []));

    /// <summary>The keys that only one of the two has, or whose values differ.</summary>
    public IEnumerable<(string Key, string[] Steps)> Differences(ScenarioKeys other) =>
        _keys.Concat(other._keys).DistinctBy(key => key.Key).Where(key => this[key.Key] != other[key.Key])
            .Select(key => (key.Key, key.Value.Steps));

    public bool HasGroup(string name) => _keys.Values.Any(key => key.Steps is ["fleet", "groups", var group, ..] && group == name);

    /// <summary>Writes each number in one way, so that 3 and 3.0 are not a difference. Whole numbers keep all their digits.</summary>
    private static Node Tidy(Node node) => node switch
    {
        Scalar { Text: var text } scalar when text.Contains('.') && double.TryParse(text, NumberStyles.Float, null, out double number) =>
            scalar with { Text = $"{number}" },
        ListNode list => list with { Items = [.. list.Items.Select(Tidy)] },
        _ => node,
    };

    private void Add(string[] steps, Node node)
    {
        if (node is MapNode map)
        {
            // An item's name is already part of its keys.
            bool isItem = steps is ["learners", _] or ["fleet", "groups", _];
            foreach (Entry entry in map.Entries.Where(entry => !isItem || entry.Key != "name" || map.Entries.Count == 1))
            {
                Add([.. steps, entry.Key], entry.Value);
            }
        }
        else if (node is ListNode list && steps is not ["sweep", ..] && list.Items.Any(item => item is MapNode))
        {
            foreach ((int index, Node item) in list.Items.Index())
            {
                Add([.. steps, KeyPath.NameOf(item) ?? $"{index + 1}"], item);
            }
        }
        else if (!node.IsNull)
        {
            _keys[string.Join('.', steps)] = (steps, YamlText.OneLine(steps is ["name"] or ["tags", ..] ? node : Tidy(node)));
        }
    }
}
