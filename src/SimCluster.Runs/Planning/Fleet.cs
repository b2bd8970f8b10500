namespace SimCluster.Runs;

/// <summary>The product-locations of one cell, with the episodes settled and its files read. A restored plan has read none.</summary>
internal sealed record Fleet(CellSpec Spec, IReadOnlyList<IFleetGroup> Groups)
{
    private const int GrainBytes = 2500;

    public IReadOnlyList<History> Histories { get; private init; } = [];

    /// <summary>The levels files, by the index of their learner.</summary>
    public IReadOnlyDictionary<int, LevelsFile> LevelsFiles { get; private init; } = new Dictionary<int, LevelsFile>();

    public static Fleet[] Load(
        Scenario scenario, IReadOnlyList<ScenarioCell> cells, IProgress<double>? progress, CancellationToken cancellation)
    {
        var files = new ReadFiles(progress, cancellation);
        List<Fleet> fleets = [];
        double size = 0;
        foreach (ScenarioCell cell in cells)
        {
            Dictionary<int, LevelsFile> levelsFiles = files.LevelsOf(cell.Spec);
            Dictionary<GroupSpec, History> histories = HistoriesOf(cell, files, levelsFiles.Values);
            size += cell.Spec.Repeats * cell.Spec.Groups.Sum(
                group => histories.GetValueOrDefault(group)?.Keys.Length ?? ((double)group.Products * group.Locations));
            if (size > Limits.ProductLocations)
            {
                throw TooMany(size, cell, isSweep: cells.Count > 1);
            }

            CellSpec spec = cell.Spec with { Episodes = EpisodesOf(cell.Spec, histories) };
            cell.Root.Or("episodes", $"{spec.Episodes}");
            spec = WithReorderPointsIn(spec, [.. levelsFiles.Keys.Where(learner => levelsFiles[learner].HasReorderPoints)]) with
            {
                Groups = [.. spec.Groups.Select(group => WithGrid(cell.Root, spec, group, levelsFiles.Values))],
            };
            IFleetGroup[] groups =
            [
                .. spec.Groups.SelectMany(IEnumerable<IFleetGroup> (group, index) =>
                    histories.TryGetValue(group, out History? history) ? history.Groups(spec) : [Modelled(spec, index)]),
            ];
            fleets.Add(new Fleet(spec, groups) { Histories = [.. histories.Values], LevelsFiles = levelsFiles });
            fleets[^1].Check(cell.Root, scenario.Run);
        }

        scenario.ThrowIfMistaken();
        return [.. fleets];
    }

    public static Fleet Restore(CellSpec spec, StoredCell stored)
    {
        GroupSpec[] groups = [.. spec.Groups];
        foreach (StoredGroup group in stored.Groups.Where(group => group.Grid is not null))
        {
            groups[group.Source!.Value] = groups[group.Source.Value] with { Grid = group.Grid };
        }

        spec = WithReorderPointsIn(spec, stored.FilesWithReorderPoints) with { Episodes = stored.Episodes, Groups = groups };
        return new Fleet(spec, [.. stored.Groups.Select(group => Restore(spec, group.Source!.Value, group))]);
    }

    /// <summary>The same fleet, in which the groups that the layout has chosen get their exact optimum.</summary>
    public Fleet SolvedAs(StoredCell stored) =>
        this with { Groups = [.. Groups.Zip(stored.Groups, (group, layout) => layout.IsSolved ? group.Solved() : group)] };

    public IEnumerable<PlanNote> Notes() => Histories.SelectMany(history => history.Notes()).Concat(
        Spec.Groups.Any(group => group.Demand is TableDemand { IsScaled: true })
            ? [new PlanNote("probabilities_scaled", Count: null, "The probabilities were rounded, so they were scaled to add up to 1.")]
            : []);

    private static GroupSpec WithGrid(Section root, CellSpec spec, GroupSpec group, IReadOnlyCollection<LevelsFile> levelsFiles) =>
        group is { Demand: ModelledDemand, Grid: null } ? group with { Grid = ModelledGrid.For(root, spec, group, levelsFiles) } : group;

    private static CellSpec WithReorderPointsIn(CellSpec spec, IReadOnlyList<int> learners) => spec with
    {
        Learners = [.. spec.Learners.Select((learner, index) => learner with { FileHasReorderPoints = learners.Contains(index) })],
    };

    private static IFleetGroup Restore(CellSpec spec, int source, StoredGroup stored) =>
        spec.Groups[source] is { Demand: HistorySpec } group
            ? new HistoryGroup(spec, group, stored.Name ?? "", stored.ProductLocations / spec.Repeats, stored.HasRealShelf, Part: null)
            : Modelled(spec, source);

    private static ModelledGroup Modelled(CellSpec spec, int index) =>
        new(spec, spec.Groups[index], firstProductIndex: spec.Groups.Take(index).Sum(group => group.Products));

    private static Dictionary<GroupSpec, History> HistoriesOf(ScenarioCell cell, ReadFiles files, IReadOnlyCollection<LevelsFile> levels)
    {
        Dictionary<GroupSpec, History> histories = new(ReferenceEqualityComparer.Instance);
        int products = (int)Math.Min(cell.Spec.Repeats * cell.Spec.Groups.Sum(group => (double)group.Products), Limits.ProductLocations);
        foreach (GroupSpec group in cell.Spec.Groups.Where(group => group.Demand is HistorySpec))
        {
            var history = new History(files.SalesOf((HistorySpec)group.Demand, cell.Spec.Periods), cell.Spec, group, products, levels);
            history.Check(cell.Root);
            (histories[group], products) = (history, products + history.Products);
        }

        return histories;
    }

    /// <summary>Unless the scenario says, the run is as long as its shortest replay, or with none as its shortest history.</summary>
    private static int EpisodesOf(CellSpec spec, Dictionary<GroupSpec, History> histories) => spec.Episodes > 0 || histories.Count == 0
        ? spec.Episodes
        : histories.Values.MinBy(history => (history.Source.Resamples, history.Episodes))!.Episodes;

    private static BadInputException TooMany(double size, ScenarioCell cell, bool isSweep)
    {
        int steps = cell.Spec.Groups.Min(group => group.Grid?.Steps) ?? 1;
        double gibibytes = size * (GrainBytes + Footprint.StateBytes(cell.Spec, steps)) / (1 << 30);
        return cell.Root[isSweep ? "sweep" : "fleet"].Origin.Refusal(
            $"The run has {(isSweep ? "at least " : "")}{size:N0} product-locations, " +
            $"which would need some {gibibytes:N0} GiB of memory. Keep it to {Limits.ProductLocations:N0}.");
    }

    /// <summary>Rejects what could not be checked before the grids were chosen and the histories were read.</summary>
    private void Check(Section root, RunSpec run)
    {
        CellReader.CheckProblemSize(root, Spec, Spec.Groups.Where(group => group.MaxStock is null).Max(group => group.Grid?.Steps) ?? 0);
        if (Histories.Count == 0)
        {
            return;
        }

        bool isFromFile = Groups.Any(group => group.HasRealShelf);
        Combinations.Check(root, Spec, isFromFile ? "the columns of supply in the cost file" : null);
        string[] names = [.. Groups.Select(group => group.Name)];
        if (names.Length > Limits.Groups)
        {
            root["demand"].Reject(
                $"The group column makes {names.Length:N0} groups, and a fleet may have {Limits.Groups}. Choose a coarser column.");
        }

        foreach (string group in run.Thresholds.Select(threshold => threshold.Group).OfType<string>().Except(names))
        {
            root["thresholds"].Reject($"There is no group {Wording.Quote(group)}. {Wording.Suggest(group, names)}");
        }

        if (Spec.Groups.Any(group => group.Opens?.Most > Spec.Episodes
            || group.Movement?.Shifts.Any(shift => shift.Episode.Most > Spec.Episodes) == true))
        {
            root["fleet"].Reject($"The history ends the run at episode {Spec.Episodes}. Put every shift and opening at or before that.");
        }
    }
}
