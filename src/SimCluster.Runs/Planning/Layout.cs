using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text;

namespace SimCluster.Runs;

/// <summary>Decides, once for each run, all that its stored plan keeps.</summary>
internal static class Layout
{
    public static StoredPlan Decide(Scenario scenario, Fleet[] fleets)
    {
        long size = fleets.Sum(fleet => fleet.Groups.Sum(group => (long)group.ProductLocations));
        var footprint = new Footprint();
        StoredGroup[][] groups = [.. fleets.Select(fleet => fleet.Groups.Select(group => Size(fleet, group)).ToArray())];
        PlanNote[] notes = [.. Notes(scenario, fleets), .. SolveBudget.Decide(scenario, fleets, groups)];
        StoredCell[] cells =
        [
            .. fleets.Select((fleet, index) => new StoredCell(fleet.Spec.Episodes, groups[index])
            {
                FilesWithReorderPoints = [.. fleet.LevelsFiles.Where(file => file.Value.HasReorderPoints).Select(file => file.Key)],
                Pools = PoolLayout.Decide(scenario.Cells[index].Root, fleet, groups[index]),
            }),
        ];
        RefuseThresholdsOnLevels(scenario, groups);
        Warehouses.Check(scenario, fleets, groups);
        if (cells.Sum(cell => cell.Groups.Sum(group => (long)group.CountShards())) > Limits.Shards)
        {
            double gibibytes = cells.Sum(cell => cell.Groups.Sum(group => (double)group.ProductLocations * group.BytesEach)) / (1 << 30);
            scenario.Cells[0].Root["fleet"].Reject(
                $"It would need some {gibibytes:N0} GiB of memory. Lower its size, max_stock or periods.");
        }

        List<ShardPosition> recorded = scenario.Run.Record is { } record ? Recording.Choose(record, fleets, cells) : [];
        scenario.ThrowIfMistaken();
        Figure followed = ScoringOf(fleets, cells).Exact;
        for (int index = 0; index < cells.Length && scenario.SweptKeys.Count > 0; index++)
        {
            cells[index] = cells[index] with { Fingerprint = Fingerprint(scenario.Cells[index], fleets[index], cells[index], followed) };
        }

        UserCode[] userCode = UserCode.In(fleets.SelectMany(fleet => fleet.Spec.Learners));
        return new StoredPlan(StoredPlan.CurrentVersion, Scenario: "", cells, recorded, notes)
        {
            UserCode = userCode,
            Events = fleets is [var only] ? DemandEvents.Of(only) : null,

            // The client that collects a run may have none of the user's code.
            ShardsRecord = recorded.Count > 0 && (userCode.Length > 0 || fleets.Any(fleet => ProductBlocks.AreNeededBy(fleet.Spec))),
        }.Settling(scenario);

        StoredGroup Size(Fleet fleet, IFleetGroup group)
        {
            int steps = group.LargestSteps;
            long bytes = footprint.OfLearners(fleet.Spec, (group as HistoryGroup)?.MeanSteps ?? steps) + group.SetupBytesEach
                + Warehouses.BytesEach(fleet.Spec, group);
            int shardSize = ShardSize.For(fleet.Spec, steps, size);
            return new StoredGroup(group.ProductLocations, shardSize, Footprint.EpisodeMicroseconds(fleet.Spec, group), bytes)
            {
                Starts = ProductBlocks.AreNeededBy(fleet.Spec) ? ProductBlocks.Starts(fleet.Spec, group, shardSize) : null,
                Source = fleet.Spec.Groups.Index().First(source => ReferenceEquals(source.Item, group.Spec)).Index,
                Name = group.Name,
                HasRealShelf = group.HasRealShelf,
                Grid = group.Spec.Grid,
            };
        }
    }

    public static Scoring ScoringOf(Fleet[] fleets, IReadOnlyList<StoredCell> cells)
    {
        Scoring kind = fleets[0].Spec.Scoring with { IsInSample = fleets.Any(fleet => fleet.Spec.Histories.Any()) };
        kind = fleets.Any(fleet => fleet.Spec.Groups.Any(group => group.Warehouse is not null)) ? kind.WithWarehouses() : kind;
        StoredGroup[] real = [.. cells.SelectMany(cell => cell.Groups).Where(group => group.HasRealShelf)];
        return real.Length == 0 ? kind : kind.OnRealShelves(areSolved: real.All(group => group.IsSolved));
    }

    public static IEnumerable<PlanNote> UnreadNotes(Scenario scenario, IEnumerable<string> ignored) =>
        scenario.UnreadKeys.Except(ignored).Select(key => new PlanNote(
            "warning_key_not_read", Count: null,
            $"Nothing reads {key}, so changing it changes no result. Every group has its own value; change that one, as in "
            + $"fleet.groups.NAME.{key.Replace("fleet.", "")}."));

    private static void RefuseThresholdsOnLevels(Scenario scenario, StoredGroup[][] groups)
    {
        Threshold? unmeasurable =
            scenario.Run.Thresholds.FirstOrDefault(one => (one.Field.Needs & (Figure.Gap | Figure.OptimalLevels)) != 0);
        if (unmeasurable is not null && groups.Any(cell => cell.Any(group => group.HasRealShelf)))
        {
            scenario.Cells[0].Root["thresholds"].Reject(
                $"No levels are optimal on a real shelf, so there is no {unmeasurable.Metric}. Use mean_realised_cost or fill_rate.");
        }
    }

    private static PlanNote[] Notes(Scenario scenario, Fleet[] fleets)
    {
        int sampled = Math.Clamp(100_000 / fleets.Sum(fleet => fleet.Groups.Count * fleet.Spec.Periods), 4, 2048);
        IEnumerable<PlanNote> cuts =
            from cell in fleets.Zip(scenario.Cells)
            from fleetGroup in cell.First.Groups.OfType<ModelledGroup>()
            from cut in fleetGroup.Cuts(sampled)
            where cut.Size > DemandCut.WorthAWarning
            group (Cut: cut, Cell: cell.Second) by fleetGroup.Name into inGroup
            let worst = inGroup.MaxBy(found => found.Cut.Size)
            select worst.Cut.Warning(worst.Cell.Label);
        IEnumerable<PlanNote> ofFiles = fleets.SelectMany(fleet => fleet.Notes().Concat(OwnLevels.Check(fleet)));
        return [.. ofFiles.Concat(cuts).Concat(UnreadNotes(scenario, [])).Concat(ThresholdNotes.For(scenario.Run)).Distinct()];
    }

    /// <summary>
    /// Cells with one fingerprint have the same results, bit for bit. The size of a shard is in it, since it orders sums, and
    /// so are the figure that the run's curves follow, and what decides the last digits of exp and log.
    /// </summary>
    private static string Fingerprint(ScenarioCell cell, Fleet fleet, StoredCell stored, Figure followed)
    {
        var hash = new XxHash128();
        IEnumerable<int> shardSizes = stored.Groups.Select(group => Math.Min(group.ShardSize, group.ProductLocations));
        hash.Append(Encoding.UTF8.GetBytes(
            $"{typeof(Layout).Assembly.GetName().Version} {RuntimeInformation.RuntimeIdentifier} {Fma.IsSupported} "
            + $"{string.Join(',', shardSizes)} "
            + $"{followed} {string.Join(',', stored.Groups.Select(group => (group.Name, group.IsSolved)))} {cell.CanonicalText()}"));
        foreach (IFleetGroup group in fleet.Spec.HasInputs ? fleet.Groups : [])
        {
            for (int place = 0; place < group.ProductLocations / fleet.Spec.Repeats; place++)
            {
                hash.Append([.. OwnLevels.Pack(fleet, group, place, 1), .. group.InputOf(place, 1)]);
            }
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
