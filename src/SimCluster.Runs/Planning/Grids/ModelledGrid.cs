namespace SimCluster.Runs;

/// <summary>The grid of a group whose scenario gives no max_stock. It holds all the demand of its busiest product-location.</summary>
internal static class ModelledGrid
{
    private const int MostLooked = 50_000;

    /// <summary>Allows for the busiest of a larger fleet not being among those that were looked at.</summary>
    private const double MarginOfSample = 1.5;

    private const double ShareForQuietest = 0.25;

    public static StockGrid For(Section root, CellSpec cell, GroupSpec group, IReadOnlyCollection<LevelsFile> files)
    {
        (double quietest, double reach) = ReachOf(cell, group);
        double given = Math.Max(cell.RoomAskedFor(group.Supply.IsAskedFor), HighestIn(files, group));
        double top = Math.Max(reach, given + (group.IsInWholeItems ? 1 : 0));
        if (!group.IsInWholeItems)
        {
            // The grid must also be fine enough for a product-location that sells far less than the busiest.
            double steps = Math.Max(Math.Min(cell.GridPoints * ShareForQuietest * top / quietest, cell.MostSteps), cell.GridPoints);
            return StockGrid.ForSeries(top, wholeNumbers: false, cap: null, (int)steps);
        }

        if (top > cell.MostSteps)
        {
            root["demand"].Reject(
                $"{(top > reach ? "The stock that is given" : "Demand")}{(group.Name == "" ? "" : $" in {group.Name}")} reaches about "
                + $"{top:N0} in a period, and this run can count whole items up to {cell.MostSteps:N0}. Count in packs, use gamma demand, "
                + "or give a max_stock at which to cut demand off.");
        }

        return StockGrid.Whole((int)Math.Min(Math.Ceiling(top), cell.MostSteps));
    }

    private static double HighestIn(IReadOnlyCollection<LevelsFile> files, GroupSpec group) =>
        group.Supply.IsAskedFor ? 0 : files.Select(file => file.HighestLevel).DefaultIfEmpty().Max();

    private static (double Quietest, double Busiest) ReachOf(CellSpec cell, GroupSpec group)
    {
        int products = Differs(DrawScope.Product) ? group.Products : 1, locations = Differs(DrawScope.Location) ? group.Locations : 1;
        long different = (long)products * locations * (group.Draws.Count > 0 ? cell.Repeats : 1);
        double factor = group.Movement?.LargestFactor(cell.Episodes) ?? 1;

        // A prime stride visits many products and many locations, and all of them if there are few enough.
        double[] reaches = [.. Enumerable.Range(0, (int)Math.Min(different, MostLooked)).Select(step =>
        {
            (long repeat, long place) = Math.DivRem(step * 1_000_000_007L % different, (long)products * locations);
            double[] drawn = group.DrawnFor(cell.Seed + repeat, group.KeyOf((int)(place / locations), (int)(place % locations)));
            return ((ModelledDemand)group.Demand).Reach(drawn, cell.Periods, factor);
        })];
        return (reaches.Where(reach => reach > 0).DefaultIfEmpty(1).Min(), reaches.Max() * (different > MostLooked ? MarginOfSample : 1));

        bool Differs(DrawScope by) => group.Draws.Any(draw => draw.Scope == by || draw.Scope == DrawScope.ProductLocation);
    }
}
