namespace SimCluster.Runs;

/// <summary>
/// The levels that files give each product-location. They travel in front of the rest of a shard's input: for each product-location,
/// each learner with a file, and each period, a level in the user's units.
/// </summary>
internal static class OwnLevels
{
    public static byte[] Pack(Fleet fleet, IFleetGroup group, int first, int count) => StoredBytes.Pack(writer =>
    {
        int[] learners = [.. fleet.Spec.LearnersWithLevelsFiles];
        for (int place = first; place < first + count && learners.Length > 0; place++)
        {
            ProductLocationKey key = group.KeyOf(place);
            Array.ForEach(learners, index => writer.WriteValues<double>(LevelsIn(fleet.LevelsFiles[index], key)));
        }
    });

    public static int BytesFor(CellSpec cell, int count) => count * cell.LearnersWithLevelsFiles.Count() * cell.Periods * sizeof(double);

    /// <summary>Gives a product-location the next levels in the reader.</summary>
    public static PlannedProductLocation Apply(CellSpec cell, PlannedProductLocation planned, BinaryReader reader)
    {
        ProductLocationSetup setup = planned.Setup;
        NamedLearner[] learners = [.. setup.Learners];
        foreach (int index in cell.LearnersWithLevelsFiles)
        {
            double[] levels = new double[cell.Periods];
            reader.ReadValues<double>(levels);
            int largest = CellSpec.LargestLevel(setup.Grid, isRealShelf: setup.Supply is not null);
            learners[index] = (cell.Learners[index] with { Levels = levels }).On(setup.Grid, largest);
        }

        return planned with { Setup = setup with { Learners = learners, Original = setup } };
    }

    /// <summary>Looks up every product-location, so that one which a file lacks is refused before the run starts.</summary>
    public static IEnumerable<PlanNote> Check(Fleet fleet)
    {
        foreach ((int learner, LevelsFile file) in fleet.LevelsFiles)
        {
            int lowered = fleet.Groups.Sum(group => Enumerable.Range(0, group.ProductLocations / fleet.Spec.Repeats).Count(place =>
                LevelsIn(file, group.KeyOf(place)).Max() > group.GridOf(place).Top && !group.HasRealShelf));
            if (lowered > 0)
            {
                yield return new PlanNote("warning_level_above_max_stock", lowered,
                    $"The file of {fleet.Spec.Learners[learner].Name} gives {lowered:N0} product-locations a level above max_stock, "
                    + "which was lowered to it.");
            }
        }
    }

    private static double[] LevelsIn(LevelsFile file, ProductLocationKey key) => file.For(new SeriesKey(key.Product, key.Location));
}
