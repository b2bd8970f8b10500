namespace SimCluster.Runs;

/// <summary>The stored form of final results and of curves.</summary>
internal static class ResultCodec
{
    public static void WriteResult(this BinaryWriter writer, ProductLocationResult result)
    {
        writer.Write(result.Key.Product);
        writer.Write(result.Key.Location);
        writer.WriteValues([result.Key.ProductIndex, result.Key.LocationIndex, result.Grid.Steps, result.OptimalLevels.Length]);
        writer.WriteValues([result.Grid.Top, result.OptimalCost, result.GapBound, result.ShareCut, result.CoverageRatio]);
        writer.Write(result.Grid.IsExact);
        writer.WriteCounts(result.OptimalLevels);
        writer.Write7BitEncodedInt(result.Learners.Length);
        foreach (LearnerResult learner in result.Learners)
        {
            writer.WriteValues([learner.Score]);
            writer.WriteCounts(learner.Levels);
            writer.Write(learner.EffectiveSampleSize);
            writer.Write(learner.IsTrapped);
            writer.Write7BitEncodedInt(learner.SettledLevels.Length);
            writer.WriteCounts(learner.SettledLevels);
            ShelfTrace.Write(writer, learner.Trace);
            writer.Write(learner.Warehouse is not null);
            writer.WriteValues<WarehouseShare>(learner.Warehouse is { } share ? [share] : []);
        }

        writer.Write(result.HasRealShelf);
        writer.Write(result.ServiceLevel);
    }

    public static ProductLocationResult ReadResult(this BinaryReader reader)
    {
        var key = new ProductLocationKey(reader.ReadString(), reader.ReadString(), reader.ReadInt32(), reader.ReadInt32());
        (int steps, int periods) = (reader.ReadInt32(), reader.ReadInt32());
        (double top, double optimalCost) = (reader.ReadDouble(), reader.ReadDouble());
        (double gapBound, double shareCut, double coverageRatio) = (reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
        var grid = new StockGrid(steps, top, reader.ReadBoolean());
        int[] optimalLevels = ReadLevels(reader, periods);
        bool isFormat1 = StoredBytes.FormatOf(reader) < 2;
        var learners = new LearnerResult[reader.Read7BitEncodedInt()];
        for (int learner = 0; learner < learners.Length; learner++)
        {
            learners[learner] = new LearnerResult(Score.Load(reader), ReadLevels(reader, periods), reader.ReadDouble())
            {
                IsTrapped = !isFormat1 && reader.ReadBoolean(),
                SettledLevels = isFormat1 ? [] : ReadLevels(reader, reader.Read7BitEncodedInt()),
                Trace = isFormat1 ? [] : ShelfTrace.Read(reader),
                Warehouse = StoredBytes.FormatOf(reader) >= 3 && reader.ReadBoolean() ? ReadShare(reader) : null,
            };
        }

        return new ProductLocationResult(key, grid, optimalLevels, optimalCost, learners)
        {
            GapBound = gapBound,
            ShareCut = shareCut,
            CoverageRatio = coverageRatio,
            HasRealShelf = !isFormat1 && reader.ReadBoolean(),
            ServiceLevel = isFormat1 ? double.NaN : reader.ReadDouble(),
        };
    }

    public static void WritePoint(this BinaryWriter writer, CurvePoint point)
    {
        writer.WriteValues([point.Cell, point.Group, point.Learner, point.Episode]);
        writer.WriteValues([point.Headline.Mean, point.Headline.Low, point.Headline.High]);
        writer.WriteValues([point.MeanGap, point.MeanRealisedCost, point.ShareAtOptimum, point.MeanEffectiveSampleSize]);
    }

    public static CurvePoint ReadPoint(this BinaryReader reader) => new(
        reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(),
        new Interval(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble()),
        reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());

    private static WarehouseShare ReadShare(BinaryReader reader)
    {
        WarehouseShare share = default;
        reader.ReadValues(new Span<WarehouseShare>(ref share));
        return share;
    }

    private static int[] ReadLevels(BinaryReader reader, int periods)
    {
        int[] levels = new int[periods];
        reader.ReadCounts(levels);
        return levels;
    }
}
