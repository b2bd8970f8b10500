namespace SimCluster.Runs;

/// <summary>
/// What warehouses mean for a run's layout. A product's shops all lie in one shard, so that shard must be able to hold them.
/// </summary>
internal static class Warehouses
{
    /// <summary>Each learner of each shop keeps its model of demand at once, since they take turns within an episode.</summary>
    public static long BytesEach(CellSpec cell, IFleetGroup group)
    {
        if (group.Spec.Warehouse is not { } warehouse)
        {
            return 0;
        }

        double rows = (4 * cell.Periods) + (group.Spec.Supply.LeadTime?.Most ?? 0) + (warehouse.Supply.LeadTime?.Most ?? 0);
        int steps = (group as HistoryGroup)?.MeanSteps ?? group.LargestSteps;
        return cell.Learners.Sum(learner => learner.Kind.Has(LearnerTraits.Forecasts | LearnerTraits.Counts)
            ? (long)(rows * ((sizeof(double) * steps) + 16)) + 1000
            : 100);
    }

    public static void Check(Scenario scenario, Fleet[] fleets, StoredGroup[][] layouts)
    {
        foreach ((ScenarioCell cell, Fleet fleet, StoredGroup[] sizes) in scenario.Cells.Zip(fleets, layouts))
        {
            Field key = cell.Root[cell.Root["warehouse"].Exists ? "warehouse" : "fleet"];
            Dictionary<int, string> groupOfProduct = [];
            foreach ((IFleetGroup group, StoredGroup size) in fleet.Groups.Zip(sizes).Where(one => one.First.Spec.Warehouse is not null))
            {
                int shops = group is HistoryGroup ? group.Products.Max(product => product.Locations) : group.Spec.Locations;
                if (shops > Warehouse.MostShops)
                {
                    key.Reject(
                        $"A product has {shops:N0} locations, and one warehouse can supply {Warehouse.MostShops:N0}. "
                        + "Split them into groups or regions that each have their own products.");
                }
                else if (shops * size.BytesEach > Limits.BytesOfWarehouse)
                {
                    key.Reject(
                        $"The {shops:N0} shops of one product would need {shops * size.BytesEach / (double)(1 << 30):N1} GiB together, and "
                        + "may have 1. Use fewer learners or shops, or count demand in larger units.");
                }

                for (int place = 0; group is HistoryGroup history && place < history.Series; place++)
                {
                    ProductLocationKey shop = group.KeyOf(place);
                    if (!groupOfProduct.TryAdd(shop.ProductIndex, group.Name) && groupOfProduct[shop.ProductIndex] != group.Name)
                    {
                        key.Reject(
                            $"The shops of {Wording.Quote(shop.Product)} share a warehouse, but the group column puts them in different "
                            + "groups. Choose a column that groups products, or none.");
                        return;
                    }
                }
            }
        }

        if (scenario.Run.Thresholds.FirstOrDefault(one => one.Field.Needs == Figure.Warehouse) is { } threshold
            && fleets.All(fleet => fleet.Spec.Groups.All(group => group.Warehouse is null)))
        {
            scenario.Cells[0].Root["thresholds"].Reject($"The scenario has no warehouse, so there is no {threshold.Metric}. Remove it.");
        }
    }
}
