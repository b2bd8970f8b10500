namespace SimCluster.Runs;

/// <summary>
/// The levels that files give each product-location. They travel in front of the rest of a shard's input: for each product-location,
/// and each learner with a file, a level for each period, and then a reorder point for each if the file has them. They are in the user's
/// units.
/// </summary>
internal static class OwnLevels
{
    public static byte[] Pack(Fleet fleet, IFleetGroup group, int first, int count) => StoredBytes.Pack(writer =>
    {
        int[] learners = [.. fleet.Spec.LearnersWithLevelsFiles];
        for (int place = first; place < first + count && learners.Length > 0; place++)
        {
            ProductLocationKey key = group.KeyOf(place);
            foreach (LevelsFile file in learners.Select(index => fleet.LevelsFiles[index]))
            {
                (double[] levels, double[] reorderPoints) = In(file, key);
                writer.WriteValues<double>(levels);
                writer.WriteValues<double>(file.HasReorderPoints ? reorderPoints : []);
            }
        }
    });

    public static int BytesFor(CellSpec cell, int count) => count * cell.Periods * sizeof(double)
        * cell.LearnersWithLevelsFiles.Sum(index => cell.Learners[index].FileHasReorderPoints ? 2 : 1);

    /// <summary>Gives a product-location the next levels in the reader.</summary>
    public static PlannedProductLocation Apply(CellSpec cell, PlannedProductLocation planned, BinaryReader reader)
    {
        ProductLocationSetup setup = planned.Setup;
        NamedLearner[] learners = [.. setup.Learners];
        foreach (int index in cell.LearnersWithLevelsFiles)
        {
            LearnerSpec learner = cell.Learners[index] with { Levels = Next() };
            if (learner.FileHasReorderPoints)
            {
                // A blank leaves the scenario's own reorder point, and with none the learner orders at any stock below its level.
                double[]? shared = learner.ReorderPoints;
                learner = learner with
                {
                    ReorderPoints = [.. Next().Select((own, period) => double.IsNaN(own) ? shared?[period] ?? Limits.Amount : own)],
                };
            }

            learners[index] = learner.On(setup.Grid, CellSpec.LargestLevel(setup.Grid, isRealShelf: setup.Supply is not null));
        }

        return planned with { Setup = setup with { Learners = learners, Original = setup } };

        double[] Next()
        {
            double[] values = new double[cell.Periods];
            reader.ReadValues<double>(values);
            return values;
        }
    }

    /// <summary>Looks up every product-location, so that one which a file lacks is refused before the run starts.</summary>
    public static IEnumerable<PlanNote> Check(Fleet fleet)
    {
        foreach ((int learner, LevelsFile file) in fleet.LevelsFiles)
        {
            if (file.UnusedColumns.Count > 0)
            {
                // A file that a fit or a run wrote has columns for its reader, and that is no mistake.
                yield return new PlanNote($"{(file.IsResultFile ? "" : "warning_")}levels_file_columns_unused", file.UnusedColumns.Count,
                    $"The file of {fleet.Spec.Learners[learner].Name} has columns that are not used: "
                    + $"{string.Join(", ", file.UnusedColumns)}. "
                    + "Only levels and reorder points are read from it. Give costs and terms of supply in the scenario.");
            }

            int lowered = fleet.Groups.Sum(group => Enumerable.Range(0, group.ProductLocations / fleet.Spec.Repeats).Count(place =>
                In(file, group.KeyOf(place)).Levels.Max() > group.GridOf(place).Top && !group.HasRealShelf));
            if (lowered > 0)
            {
                yield return new PlanNote("warning_level_above_max_stock", lowered,
                    $"The file of {fleet.Spec.Learners[learner].Name} gives {lowered:N0} product-locations a level above max_stock, "
                    + "which was lowered to it.");
            }
        }
    }

    public static GivenLevels In(LevelsFile file, ProductLocationKey key) => file.For(new SeriesKey(key.Product, key.Location));
}
