namespace SimCluster.Scenarios;

/// <summary>One cell of a scenario, with the text that it was read from, at which later checks can point.</summary>
internal sealed record ScenarioCell(Section Root, CellSpec Spec, IReadOnlyList<Entry> Changes)
{
    public IReadOnlyList<string> Values => [.. Changes.Select(change => YamlText.OneLine(change.Value))];

    public string Label => string.Join("; ", Changes.Select(change => $"{change.Key}={YamlText.OneLine(change.Value)}"));

    public ReadContext Context => Root.Field.Context;

    /// <summary>
    /// All that decides this cell's results, with defaults filled in and keys sorted, so that equal cells give equal text.
    /// </summary>
    public string CanonicalText()
    {
        MapNode own = Keys.NotSwept.Except(["repeats"]).Aggregate((MapNode)Root.Field.Node!, (map, key) => map.Without(key));
        return YamlText.OneLine(Sorted(ScenarioTree.WithDefaults(own, [Context]).Without("name")));

        static Node Sorted(Node node) => node switch
        {
            MapNode map => map with
            {
                Entries = [.. map.WithValues(one => Sorted(one.Value)).Entries.OrderBy(one => one.Key, StringComparer.Ordinal)],
            },
            ListNode list => list with { Items = [.. list.Items.Select(Sorted)] },
            _ => node,
        };
    }
}

/// <summary>A scenario whose every cell has been read and checked. No sales file has been opened yet.</summary>
internal sealed class Scenario
{
    private readonly MapNode _tree;
    private readonly List<Mistake> _mistakes = [];
    private readonly List<ScenarioCell> _cells = [];

    public Scenario(
        string yaml, string source, string folder, IReadOnlyList<string> overrides, Purpose purpose, LearnerCatalog? catalog = null,
        SettledValues? settled = null)
    {
        catalog ??= LearnerCatalog.ForScenarios;
        MapNode tree = ScenarioTree.Parse(yaml, source, _mistakes);
        foreach (string setting in overrides)
        {
            tree = Edit(tree, root => ScenarioTree.Override(root, setting, _mistakes));
        }

        _tree = purpose == Purpose.Restore ? tree : (MapNode)ScenarioTree.WithAbsolutePaths(tree, folder);
        var sweepContext = new ReadContext(purpose, catalog);
        var sweep = new Sweep(new Field(sweepContext, "sweep", _tree.ValueOf("sweep"), _tree.Find("sweep")?.Origin ?? _tree.Origin));
        _mistakes.AddRange(sweepContext.Mistakes);
        (SweptKeys, SweptAxes) = ([.. sweep.SweptKeys.Select(key => key.Name)], [.. sweep.SweptKeys.Select(key => key.Axis)]);
        UnreadKeys = [.. SweptKeys.Concat(overrides.Select(setting => setting.Split('=')[0].Trim())).Distinct()];

        string name = Wording.Shorten(Path.GetFileNameWithoutExtension(source), 100);
        RunSpec? run = null;
        int groups = 0;
        foreach (Entry[] changes in sweep.Cells.TakeWhile(_ => groups <= Limits.GroupsInAllCells))
        {
            MapNode edited = changes.Aggregate(_tree, (root, change) => Edit(root, before => KeyPath.Set(before, change)));
            int index = _cells.Count;
            var context = new ReadContext(purpose, catalog, path => settled?.Invoke(index, path));
            Section root = new Field(context, "", edited, edited.Origin).Section(Keys.Scenario);
            ClockSettings clock = ClockReader.Read(root["clock"]);
            _cells.Add(new ScenarioCell(root, CellReader.Read(root, clock.ScheduledEpisodes), changes));
            run = RunReader.Read(root, string.IsNullOrWhiteSpace(name) ? "scenario" : name, _cells[^1].Spec, clock);
            UnreadKeys.RemoveAll(key => key.Split('.')[0] is "sweep" or "$schema" || root.Field.Context.HasRead(KeyPath.Get(edited, key)));
            root.Field.Context.ForgetReads();
            groups += _cells[^1].Spec.Groups.Count;
        }

        Run = run!;
        CheckAcrossCells(groups);
        ThrowIfMistaken();
    }

    public RunSpec Run { get; }

    public IReadOnlyList<string> SweptKeys { get; }

    /// <summary>For each swept key, the axis of the grid that it moves along. Keys that change together share one.</summary>
    public IReadOnlyList<int> SweptAxes { get; }

    /// <summary>The keys that were swept or set, but that no cell reads.</summary>
    public List<string> UnreadKeys { get; }

    public IReadOnlyList<ScenarioCell> Cells => _cells;

    public string ResolvedYaml()
    {
        string yaml = YamlText.Document(ScenarioTree.WithDefaults(_tree, [.. _cells.Select(cell => cell.Context)]));
        return System.Text.Encoding.UTF8.GetByteCount(yaml) > Limits.ScenarioBytes ? throw _tree.Origin.Refusal(Limits.TooLarge) : yaml;
    }

    /// <summary>Reports each mistake once, in the order of the file. One that only some cells have names the first of them.</summary>
    public void ThrowIfMistaken()
    {
        IEnumerable<Mistake> inCells = _cells
            .SelectMany(cell => cell.Context.Mistakes.Distinct().Select(mistake => (Cell: cell, Mistake: mistake)))
            .GroupBy(found => found.Mistake, found => found.Cell)
            .Select(found => found.Count() == _cells.Count
                ? found.Key
                : found.Key with { Message = $"{found.Key.Message} (In the cell {Wording.Shorten(found.First().Label, 120)}.)" });
        Mistake[] all = [.. _mistakes.Distinct().Concat(inCells).OrderBy(mistake => mistake.Line ?? 0)];
        if (all.Length > Limits.MistakesShown)
        {
            var more = new Mistake(_tree.Origin.Source, null, $"There are {all.Length - Limits.MistakesShown:N0} more mistakes.");
            all = [.. all[..Limits.MistakesShown], more];
        }

        if (all.Length > 0)
        {
            throw new BadInputException(all);
        }
    }

    private MapNode Edit(MapNode tree, Func<MapNode, MapNode> edit)
    {
        try
        {
            return edit(tree);
        }
        catch (BadInputException refused)
        {
            _mistakes.AddRange(refused.Mistakes);
            return tree;
        }
    }

    private void CheckAcrossCells(int groups)
    {
        ScenarioCell first = _cells[0];
        Origin sweep = first.Root["sweep"].Origin;
        if (groups > Limits.GroupsInAllCells)
        {
            _mistakes.Add(
                sweep.Mistake($"sweep: Cells times groups is over {Limits.GroupsInAllCells:N0}. Split the sweep into several runs."));
        }

        if (_cells.Any(cell => cell.Context.Mistakes.Count > 0))
        {
            return;
        }

        if (_cells.Any(cell => !cell.Spec.LearnerNames.SequenceEqual(first.Spec.LearnerNames)))
        {
            _mistakes.Add(
                sweep.Mistake("sweep: The cells have differently named learners. Give each learner a name, and sweep its other keys."));
        }

        if (_cells.Any(cell => cell.Spec.Scoring != first.Spec.Scoring))
        {
            _mistakes.Add(
                sweep.Mistake("sweep: Online runs, replays and offline studies are scored differently. Give each kind its own run."));
        }
    }
}
