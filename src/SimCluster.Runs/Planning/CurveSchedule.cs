namespace SimCluster.Runs;

/// <summary>The episodes at which a curve has points. Stored runs rely on this choice, so it is part of the stored format.</summary>
internal static class CurveSchedule
{
    private const int MostPoints = 512;

    public static int[][] For(RunPlan plan)
    {
        long fleetSize = plan.ProductLocations;
        return [.. plan.Cells.Select(cell => For(plan, fleetSize, cell))];
    }

    private static int[] For(RunPlan plan, long fleetSize, CellPlan cell)
    {
        // Each point costs a reading of every product-location, and an interval for every learner, group and cell.
        int curves = plan.Cells.Count * cell.Groups.Count * cell.Learners.Count;
        bool isLarge = fleetSize > 100_000 || curves > 64;
        int evenPoints = plan.Scoring.FitsToLog ? 0 : isLarge ? 64 : cell.Episodes <= MostPoints ? MostPoints : 128;
        var episodes = new SortedSet<int> { cell.Episodes };
        for (int point = 1; point <= evenPoints; point++)
        {
            episodes.Add((int)((((long)cell.Episodes * point) + evenPoints - 1) / evenPoints));
        }

        // Powers of two, and half-way between them, serve log axes. Offline they are all, since each point is a fit.
        for (long power = 1; power < cell.Episodes; power *= 2)
        {
            episodes.Add((int)power);
            episodes.Add((int)Math.Min(power * 3 / 2, cell.Episodes));
        }

        return [.. episodes];
    }
}
