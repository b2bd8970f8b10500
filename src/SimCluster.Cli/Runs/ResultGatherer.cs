namespace SimCluster.Cli;

/// <summary>
/// Brings a finished run's results to its writer in the plan's order, from the silos and from any cells that were reused.
/// </summary>
internal sealed class ResultGatherer(RunPlan plan, RunClient client, CellArchive? reused, CancellationToken stop)
{
    public async Task GatherInto(RunWriter writer, string folder)
    {
        await AddResults(writer);
        await WriteTrajectories(folder);
        await client.ReadCurves(writer.Curves.Add);
        foreach (CellPlan cell in plan.Cells.Where(IsReused))
        {
            writer.Curves.Add(reused!.CurvesOf(plan, cell));
        }
    }

    private bool IsReused(CellPlan cell) => plan.Stored.Cells[cell.Index].IsReused;

    private async Task AddResults(RunWriter writer)
    {
        using var display = new ProgressDisplay("writing results");
        await using var played = client.Results(plan.WithoutReusedCells()).GetAsyncEnumerator(stop);
        int firstOfCell = 0;
        foreach (ShardPlan shard in plan.Shards)
        {
            stop.ThrowIfCancellationRequested();
            firstOfCell = shard is { First: 0, Group.Index: 0 } ? shard.Index : firstOfCell;
            writer.Add(shard, IsReused(shard.Cell) ? reused!.ResultsOf(plan, shard.Cell, shard.Index - firstOfCell) : await NextPlayed());
            display.Report((double)shard.Index / plan.Shards.Count);
        }

        async Task<IReadOnlyList<ProductLocationResult>> NextPlayed() =>
            await played.MoveNextAsync() ? played.Current.ProductLocations : [];
    }

    private async Task WriteTrajectories(string folder)
    {
        foreach (var inCell in plan.Recorded.GroupBy(position => plan.Shards[position.Shard].Cell.Index))
        {
            List<(PlannedProductLocation, Trajectory?)> recorded = [];
            foreach (var inShard in inCell.GroupBy(position => position.Shard))
            {
                IReadOnlyList<PlannedProductLocation> members = await client.MembersOf(plan, plan.Shards[inShard.Key]);
                IReadOnlyList<Trajectory> kept = plan.Stored.ShardsRecord ? await client.TrajectoriesOf(inShard.Key) : [];
                recorded.AddRange(inShard.Select((position, index) => (members[position.Place], kept.ElementAtOrDefault(index))));
            }

            TrajectoryWriter.Write(plan, plan.Cells[inCell.Key], recorded, folder, stop);
        }
    }
}
