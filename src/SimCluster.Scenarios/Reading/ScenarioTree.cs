namespace SimCluster.Scenarios;

/// <summary>The edits that turn a scenario as written into one that stands alone: overrides, absolute paths and defaults.</summary>
internal static class ScenarioTree
{
    private const string SweepPrefix = "sweep.";

    public static MapNode Parse(string yaml, string source, List<Mistake> mistakes) =>
        YamlReader.Parse(yaml, line => new(source, line), mistakes) switch
        {
            MapNode root => root,
            { IsNull: true } =>
                throw new BadInputException(source, "The scenario is empty. Write one to start from with: simcluster init"),
            var other => throw other.Origin.Refusal(
                "This is not a scenario, which has keys such as periods: 7. A sales file goes under demand.file, or to simcluster fit."),
        };

    /// <summary>Applies one --set KEY=VALUE.</summary>
    public static MapNode Override(MapNode root, string setting, List<Mistake> mistakes)
    {
        var origin = new Origin($"--set {Wording.Shorten(setting, 80)}", null);
        if (setting.Split('=', 2) is not [var key, var text])
        {
            throw origin.Refusal("Write it as KEY=VALUE, as in --set fleet.products=500.");
        }

        var change = new Entry(origin, key.Trim(), YamlReader.Parse(text, _ => origin, mistakes));
        var sweep = root.ValueOf("sweep") as MapNode;
        if (change.Key.StartsWith(SweepPrefix, StringComparison.Ordinal))
        {
            Entry axis = change with { Key = change.Key[SweepPrefix.Length..] };
            return root.With(new Entry(origin, "sweep", (sweep ?? new MapNode(origin, [])).With(axis)));
        }

        // The flag wins over a sweep of the same key, which would otherwise undo it in every cell.
        if (sweep is not null)
        {
            Entry[] kept = [.. sweep.Entries.Where(axis => !KeyPath.Covers(change.Key, axis.Key))];
            root = root.With(root.Find("sweep")! with { Value = sweep with { Entries = kept } });
            if (kept.FirstOrDefault(axis => KeyPath.Covers(axis.Key, change.Key)) is { } outer)
            {
                throw origin.Refusal($"The sweep of {outer.Key} would undo this. Sweep it too, with --set sweep.{change.Key}=[VALUE].");
            }
        }

        return KeyPath.Set(root, change);
    }

    /// <summary>
    /// A path from --set that names no file beside the scenario is taken from the working folder, where a shell completes it.
    /// </summary>
    public static Node WithAbsolutePaths(Node node, string folder, bool isPath = false) => node switch
    {
        MapNode map => map.WithValues(entry => entry.Key == "tags" || OptionsReader.Reads(entry.Key)
            ? entry.Value
            : WithAbsolutePaths(entry.Value, folder, IsPath(entry.Key))),
        ListNode list => list with { Items = [.. list.Items.Select(item => WithAbsolutePaths(item, folder, isPath))] },
        Scalar { IsNull: false, Text: [_, ..] path } scalar when isPath && !path.Contains('\0') => scalar with
        {
            Text = Locate(path, folder)
                ?? (scalar.Origin.Line is null ? Locate(path, Environment.CurrentDirectory) : null)
                ?? Path.GetFullPath(path, folder),
        },
        _ => node,
    };

    /// <summary>Writes in each default on which all cells agree. One that differs by cell has to stay a default.</summary>
    public static MapNode WithDefaults(MapNode root, IReadOnlyList<ReadContext> cells)
    {
        MapNode filled = ((MapNode)Fill(root)).Without("$schema");
        return filled with { Entries = [.. filled.Entries.OrderBy(entry => Keys.Scenario.IndexOf(entry.Key))] };

        Node Fill(Node node) => node switch
        {
            ListNode list => list with { Items = [.. list.Items.Select(Fill)] },
            MapNode map => Shared(map).Aggregate(
                map.WithValues(entry => entry.Key == "sweep" ? entry.Value : Fill(entry.Value)),
                (whole, fallback) => whole.With(fallback)),
            _ => node,
        };

        IEnumerable<Entry> Shared(MapNode map)
        {
            List<Entry>[] used = [.. cells.Select(cell => cell.Defaults.GetValueOrDefault(map.Identity)).OfType<List<Entry>>()];
            return used.FirstOrDefault()?.Where(first => used.All(cell => cell.Any(other => IsSame(first, other)))) ?? [];
        }
    }

    /// <summary>The one default that is no single value, the fleet, is the same in every cell.</summary>
    private static bool IsSame(Entry first, Entry second) =>
        first.Key == second.Key && (first.Value as Scalar)?.Text == (second.Value as Scalar)?.Text;

    private static bool IsPath(string key) =>
        key.Split('.')[^1] is var last
        && (last is "file" or "levels_file" || SalesOptions.All.Any(option => option.IsPath && option.Key == last));

    /// <summary>A scenario that was written on Windows may part its folders with backslashes.</summary>
    private static string? Locate(string path, string folder) =>
        new[] { path, path.Replace('\\', '/') }.Select(spelling => Path.GetFullPath(spelling, folder)).FirstOrDefault(File.Exists);
}
