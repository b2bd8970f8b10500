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
            Tally sums = standings.Where((_, learner) => plan.LearnerNames[learner] == threshold.Learner).Single().Sums;
            var now = new CellValue(ValueOf(threshold.Field, sums), cell.Label);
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

    private double ValueOf(SummaryMetric metric, Tally sums) =>
        metric.Is(MetricTraits.Live) ? metric.Of!(sums) / (metric.Is(MetricTraits.Total) ? plan.Repeats : 1) : double.NaN;
}

internal readonly record struct CellValue(double Value, string Cell);
