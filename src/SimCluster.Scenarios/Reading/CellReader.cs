namespace SimCluster.Scenarios;

/// <summary>Reads all that can differ between the cells of a sweep.</summary>
internal static class CellReader
{
    public static CellSpec Read(Section root, long? scheduledEpisodes)
    {
        bool isSolve = root.Field.Context.Purpose == Purpose.Solve;
        long seed = root.OrDefault("seed").Whole(long.MinValue, long.MaxValue) ?? 1;
        int periods = root.Required("periods", "7").Count(Limits.Periods);
        Field[] histories = [.. FleetReader.PeekDemands(root).Where(demand => DemandReader.TypeOf(demand) == "history")];
        bool isReplay = histories.Any(demand => DemandReader.Peek(demand, "mode") != "resample");
        Field length = scheduledEpisodes is { } scheduled && !isReplay ? root.Or("episodes", $"{Math.Max(scheduled, 1)}")
            : !isSolve && histories.Length == 0 ? root.Required("episodes", "520")
            : root["episodes"];
        int episodes = length.Count(Limits.Records / Math.Max(periods, 1));
        var fleet = new FleetReader(root, periods, episodes);
        List<GroupSpec> groups = fleet.Read();
        var levels = new LevelReader(groups, periods);
        Field learners = isSolve ? root["learners"] : root.Required("learners", LearnerReader.Example);
        bool hasWarehouse = root["warehouse"].Exists || groups.Any(group => group.Warehouse is not null);
        var cell = new CellSpec
        {
            Seed = seed,
            Repeats = Math.Max(root.OrQuietly("repeats").Count(Limits.Repeats), 1),
            Periods = periods,
            Episodes = episodes,
            WarmUp = (int)(root.OrQuietly("warm_up").Whole(0, Limits.Records) ?? 0),
            GridPoints = fleet.GridPoints,
            Groups = groups,
            OpeningStock = ReadOpeningStock(root.OrDefault("opening_stock"), levels),
            Logging = root["logging"].Exists ? ReadLogging(root["logging"].Section(Keys.Logging), levels) : null,
            Learners = new LearnerReader(root.Field.Context.Catalog, levels, root["logging"].Exists, hasWarehouse).Read(learners),
        };
        CheckProblemSize(root, cell, groups.Max(group => group.Grid?.Steps) ?? 0);
        Combinations.Check(root, cell, hasWarehouse ? "a warehouse" : groups.Any(group => group.Supply.IsAskedFor) ? "supply" : null);
        return cell;
    }

    /// <summary>Some algorithms hold a table by stock and sales, and so stop short of the general limit.</summary>
    public static void CheckProblemSize(Section root, CellSpec cell, int steps)
    {
        double size = (double)cell.Periods * steps * steps;
        foreach (LearnerKind kind in cell.Learners.Select(learner => learner.Kind).Where(kind => size > kind.LargestProblem))
        {
            root["learners"].Reject(
                $"With {cell.Periods} periods, {kind.Name} handles at most {(int)Math.Sqrt(kind.LargestProblem / cell.Periods)} levels, " +
                $"and here there are {steps}. Lower max_stock or grid_points, or remove that learner.");
        }
    }

    private static double? ReadOpeningStock(Field field, LevelReader levels)
    {
        if (field.Node is Scalar { Text: var text } && (double.TryParse(text, out _) || text == "carry"))
        {
            return field.Is("carry") ? null : levels.One(field);
        }

        field.Expected("an amount of stock, or carry for what the last episode left");
        return 0;
    }

    private static LoggingSpec ReadLogging(Section section, LevelReader levels)
    {
        string? type = section.Required("type", "uniform").Choice(Keys.LoggingTypes);
        if (type is "fixed" or "optimal")
        {
            section["up_to"].Forbid("Only uniform logging has it.");
        }

        if (type is "uniform" or "optimal")
        {
            section["levels"].Forbid("Only fixed logging has them.");
        }

        if (type is "uniform")
        {
            section["chance_of_max_stock"].Forbid("Only fixed and optimal logging have it.");
            return new LoggingSpec(IsUniform: true, section["up_to"].Exists ? levels.One(section["up_to"]) : null, null, 0);
        }

        return new LoggingSpec(
            IsUniform: false,
            UpTo: null,
            type == "fixed" ? levels.PerPeriod(section.Required("levels", "[12, 12, 15]")) : null,
            section.OrDefault("chance_of_max_stock").Number(Bounds.Share));
    }
}
