namespace SimCluster.Runs;

/// <summary>Decides, once for each run, all that its stored plan keeps.</summary>
internal static class Layout
{
    public const double CutWorthAWarning = 0.01;

    public static StoredPlan Decide(Scenario scenario, Fleet[] fleets)
    {
        long size = fleets.Sum(fleet => fleet.Groups.Sum(group => (long)group.ProductLocations));
        var footprint = new Footprint();
        StoredCell[] cells =
            [.. fleets.Select(fleet => new StoredCell(fleet.Spec.Episodes, [.. fleet.Groups.Select(group => Size(fleet, group))]))];
        if (cells.Sum(cell => cell.Groups.Sum(group => (long)group.CountShards())) > Limits.Shards)
        {
            double gibibytes = cells.Sum(cell => cell.Groups.Sum(group => (double)group.ProductLocations * group.BytesEach)) / (1 << 30);
            scenario.Cells[0].Root["fleet"].Reject(
                $"It would need some {gibibytes:N0} GiB of memory. Lower its size, max_stock or periods.");
        }

        List<ShardPosition> recorded = scenario.Run.Record is { } record ? Recording.Choose(record, fleets, cells) : [];
        scenario.ThrowIfMistaken();
        return new StoredPlan(StoredPlan.CurrentVersion, scenario.ResolvedYaml(), cells, recorded, Notes(scenario, fleets));

        StoredGroup Size(Fleet fleet, IFleetGroup group)
        {
            int steps = group.LargestSteps;
            long bytes = footprint.OfLearners(fleet.Spec, (group as HistoryGroup)?.MeanSteps ?? steps) + group.SetupBytesEach;
            return new StoredGroup(
                group.ProductLocations, ShardSize.For(fleet.Spec, steps, size), Footprint.EpisodeMicroseconds(fleet.Spec, steps),
                bytes);
        }
    }

    private static PlanNote[] Notes(Scenario scenario, Fleet[] fleets)
    {
        int sampled = Math.Clamp(100_000 / fleets.Sum(fleet => fleet.Groups.Count * fleet.Spec.Periods), 4, 2048);
        IEnumerable<PlanNote> cuts =
            from cell in fleets.Zip(scenario.Cells, (fleet, read) => (fleet.Groups, read.Label))
            from fleetGroup in cell.Groups.OfType<ModelledGroup>()
            let cut = fleetGroup.WorstCut(sampled)
            where cut.Share > CutWorthAWarning
            group (cut.Key, cut.Share, cell.Label) by fleetGroup.Name into inGroup
            let worst = inGroup.MaxBy(found => found.Share)
            select CutWarning(worst.Key, worst.Share, worst.Label);
        return [.. fleets.SelectMany(fleet => fleet.Notes()).Concat(cuts).Concat(ThresholdNotes.For(scenario.Run)).Distinct()];
    }

    private static PlanNote CutWarning(ProductLocationKey key, double share, string cell) => new(
        "warning_demand_cut",
        Count: null,
        $"max_stock cuts off {100 * share:F1}% of the demand distribution of {key.Product} in {key.Location}" +
        $"{(cell.Length > 0 ? $" ({cell})" : "")} in its busiest period, so less is demanded than the scenario says. Raise max_stock.");
}
