namespace SimCluster.Runs;

/// <summary>The first product-location of a scenario, and what should be said about how it was read.</summary>
internal sealed record FirstProductLocation(PlannedProductLocation Plan, string CellLabel, long CellSize, IReadOnlyList<PlanNote> Notes);

/// <summary>
/// Turns scenarios into plans. A scenario with mistakes throws a <see cref="BadInputException"/> that holds all of them.
/// </summary>
internal static class RunPlanner
{
    /// <summary>Reads a scenario file, and any sales files that it names. Each override is the KEY=VALUE of a --set.</summary>
    public static RunPlan Read(
        string path, IReadOnlyList<string> overrides, IProgress<double>? readingHistory = null,
        LearnerCatalog? catalog = null, SettledValues? settled = null, CancellationToken cancellation = default) =>
        Plan(Load(path, overrides, Purpose.Run, catalog, settled), readingHistory, cancellation);

    /// <summary>Reads a scenario that is in no file. Its paths are relative to the working folder.</summary>
    public static RunPlan Parse(
        string yaml, string sourceName = "scenario.yaml", LearnerCatalog? catalog = null, IReadOnlyList<string>? overrides = null) =>
        Plan(new Scenario(yaml, sourceName, Environment.CurrentDirectory, overrides ?? [], Purpose.Run, catalog), progress: null, default);

    /// <summary>Checks the whole scenario, but lays nothing out, and needs no episodes or learners.</summary>
    public static FirstProductLocation ReadFirst(string path, IReadOnlyList<string> overrides, CancellationToken cancellation = default)
    {
        Scenario scenario = Load(path, overrides, Purpose.Solve);
        Fleet fleet = Fleet.Load(scenario, [scenario.Cells[0]], progress: null, cancellation)[0];
        PlannedProductLocation planned = fleet.Groups[0].Open(0, 1, input: null)[0];
        IEnumerable<PlanNote> cuts = (fleet.Groups[0] as ModelledGroup)?.Cuts(sampled: 1).Where(cut => cut.Size > DemandCut.WorthAWarning)
            .Select(cut => cut.Warning("")) ?? [];
        PlanNote[] moves = planned.Setup.Movement is null
            ? []
            : [new("demand_moves", null, "These figures are for the mean as it is given, with no trend, year, shift or promotion.")];
        return new FirstProductLocation(
            planned, scenario.Cells[0].Label, fleet.Groups.Sum(group => group.ProductLocations) / fleet.Spec.Repeats,
            [.. fleet.Notes(), .. Layout.UnreadNotes(scenario, scenario.SweptKeys), .. cuts, .. moves]);
    }

    /// <summary>Gives the same plan again without reading any file. Its recorded series must come through the shards' inputs.</summary>
    public static RunPlan Restore(byte[] bytes, LearnerCatalog? catalog = null)
    {
        var stored = StoredPlan.FromBytes(bytes);
        catalog = new LearnerCatalog(
            (catalog ?? LearnerCatalog.ForScenarios).Kinds, stored.UserCode.Where(code => code.IsPlugin).Select(code => code.StandIn()));
        stored = PlanMigration.Upgrade(stored, catalog);
        var scenario = new Scenario(stored.Scenario, "stored scenario", folder: "", [], Purpose.Restore, catalog, stored.AssumedIn);
        return Assemble(scenario, [.. scenario.Cells.Zip(stored.Cells, (cell, layout) => Fleet.Restore(cell.Spec, layout))], stored);
    }

    private static Scenario Load(
        string path, IReadOnlyList<string> overrides, Purpose purpose, LearnerCatalog? catalog = null, SettledValues? settled = null) =>
        new(ScenarioText.Load(path), path, Path.GetDirectoryName(Path.GetFullPath(path))!, overrides, purpose, catalog, settled);

    private static RunPlan Plan(Scenario scenario, IProgress<double>? progress, CancellationToken cancellation)
    {
        Fleet[] fleets = Fleet.Load(scenario, scenario.Cells, progress, cancellation);
        return Assemble(scenario, fleets, Layout.Decide(scenario, fleets));
    }

    private static RunPlan Assemble(Scenario scenario, Fleet[] fleets, StoredPlan stored)
    {
        fleets = [.. fleets.Zip(stored.Cells, (fleet, layout) => fleet.SolvedAs(layout))];
        CellPlan[] cells = [.. scenario.Cells.Select((cell, index) => CellOf(index, cell, fleets[index], stored.Cells[index]))];
        List<ShardPlan> shards = [];
        foreach (CellPlan cell in cells)
        {
            foreach (GroupPlan group in cell.Groups)
            {
                StoredGroup layout = stored.Cells[cell.Index].Groups[group.Index];
                for (int shard = 0; shard < layout.CountShards(); shard++)
                {
                    int first = layout.StartOf(shard);
                    shards.Add(new ShardPlan(shards.Count, cell, group, first, layout.StartOf(shard + 1) - first));
                }
            }
        }

        // The report draws the first that the user records, or else the first of each group.
        IEnumerable<(int, int, int)> traced = fleets[0].Spec.Logging is not null ? []
            : stored.Recorded.Count == 0 ? cells[0].Groups.Select(group => (0, group.Index, 0))
            : from position in stored.Recorded
              let shard = shards[position.Shard]
              select (shard.Cell.Index, shard.Group.Index, shard.First + position.Place);
        return new RunPlan
        {
            Name = scenario.Run.Name,
            Tags = scenario.Run.Tags,
            Seed = fleets[0].Spec.Seed,
            Scoring = Layout.ScoringOf(fleets, stored.Cells),
            Stored = stored,
            LearnerNames = fleets[0].Spec.LearnerNames,
            Repeats = fleets[0].Spec.Repeats,
            SweptAxes = scenario.SweptAxes,
            SweptKeys = scenario.SweptKeys,
            Cells = cells,
            Shards = shards,
            Clock = scenario.Run.Clock,
            Thresholds = scenario.Run.Thresholds,
            InputFiles = [.. fleets.SelectMany(fleet => fleet.Spec.Files).Distinct()],
            Source = new ShardSource(fleets, [.. traced.Take(ShardSource.MostTraced)]),
        };
    }

    private static CellPlan CellOf(int index, ScenarioCell cell, Fleet fleet, StoredCell stored) => new(
        index, cell.Label, cell.Values, stored.Episodes, cell.Spec.Periods,
        [.. cell.Spec.Learners.Select(learner => new NamedLearner(learner.Name, learner.Settings, learner.Kind))],
        [
            .. stored.Groups.Select((group, place) =>
                new GroupPlan(place, fleet.Groups[place].Name, group.ProductLocations, group.EpisodeMicroseconds, group.BytesEach)),
        ])
    {
        WarmUp = cell.Spec.WarmUp,
    };
}
