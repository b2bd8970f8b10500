namespace SimCluster.Runs;

/// <summary>The lowest and highest value over the cells so far, for each threshold on a learner that the clock can follow.</summary>
internal sealed class LearnerThresholds(RunPlan plan)
{
    private readonly Dictionary<Threshold, (CellValue Lowest, CellValue Highest)> _seen = [];

    /// <summary>Takes a cell's whole fleet, or one group of it, with a tally for each learner.</summary>
    public void Add(CellPlan cell, string? group, StandingTally[] standings)
    {
        foreach (Threshold threshold in plan.Thresholds.Where(one => !one.IsOnLoad && one.Group == group))
        {
            LearnerStanding standing =
                standings.Where((_, learner) => plan.LearnerNames[learner] == threshold.Learner).Single().ToStanding("");
            var now = new CellValue(ValueOf(threshold.Metric, standing), cell.Label);
            (CellValue lowest, CellValue highest) = _seen.GetValueOrDefault(threshold, (now, now));
            _seen[threshold] = (now.Value < lowest.Value ? now : lowest, now.Value > highest.Value ? now : highest);
        }
    }

    /// <summary>The cell that fares worst, and the highest value of any.</summary>
    public (CellValue Worst, double Highest) Of(Threshold threshold)
    {
        (CellValue lowest, CellValue highest) = _seen.GetValueOrDefault(threshold, (new(double.NaN, ""), new(double.NaN, "")));
        return (threshold.Margin(lowest.Value) < threshold.Margin(highest.Value) ? lowest : highest, highest.Value);
    }

    public void Save(BinaryWriter writer)
    {
        foreach (Threshold threshold in plan.Thresholds)
        {
            writer.Write(_seen.TryGetValue(threshold, out (CellValue Lowest, CellValue Highest) seen));
            foreach (CellValue end in new[] { seen.Lowest, seen.Highest })
            {
                writer.Write(end.Value);
                writer.Write(end.Cell ?? "");
            }
        }
    }

    public void Load(BinaryReader reader)
    {
        foreach (Threshold threshold in plan.Thresholds)
        {
            (bool wasSeen, CellValue lowest, CellValue highest) = (reader.ReadBoolean(), Read(), Read());
            if (wasSeen)
            {
                _seen[threshold] = (lowest, highest);
            }
        }

        CellValue Read() => new(reader.ReadDouble(), reader.ReadString());
    }

    private double ValueOf(string metric, LearnerStanding standing) => metric switch
    {
        "mean_regret" => standing.MeanRegret,
        "total_regret" => standing.TotalRegret / plan.Repeats,
        "max_regret" => standing.Worst is [var worst, ..] ? worst.Loss : 0,
        "mean_final_gap" => standing.MeanGap,
        "max_final_gap" => standing.GapQuantiles[^1],
        "share_at_optimum" => standing.ShareAtOptimum,
        "mean_realised_cost" => standing.MeanRealisedCost,
        "fill_rate" => standing.FillRate,
        "stock_out_rate" => standing.StockOutRate,
        _ => standing.Retail.GetValueOrDefault(metric, double.NaN),
    };
}

internal readonly record struct CellValue(double Value, string Cell);
