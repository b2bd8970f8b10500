namespace SimCluster.Runs;

/// <summary>One learner's mean of one figure on both sides, apart and in pairs. Only the end shows which of the two holds.</summary>
internal sealed class PairedMeans(Measure measure)
{
    private readonly FleetMean _difference = new();
    private double _pairedBaseline;

    public FleetMean Baseline { get; } = new();

    public FleetMean Side { get; } = new();

    public long Pairs => _difference.Count;

    public void AddPair(ProductLocationKey key, double baseline, double side)
    {
        // Two machines may differ in the last digits, and that must not count as a change.
        double difference = Math.Abs(side - baseline) <= 1e-12 * Math.Abs(baseline) ? 0 : side - baseline;
        _difference.AddUnlessBlank(key, difference);
        _pairedBaseline += double.IsFinite(difference) ? baseline : 0;
    }

    public Change Paired()
    {
        (double baseline, Interval difference) = (_pairedBaseline / Pairs, _difference.Estimate.Interval);
        return new Change(measure, baseline, baseline + difference.Mean, difference.Low, difference.High);
    }

    /// <summary>The variances of two independent means add, and so do the squares of their intervals' half-widths.</summary>
    public Change Unpaired()
    {
        (Interval before, Interval after) = (Baseline.Estimate.Interval, Side.Estimate.Interval);
        double margin = double.Hypot(before.High - before.Mean, after.High - after.Mean), difference = after.Mean - before.Mean;
        return new Change(measure, before.Mean, after.Mean, difference - margin, difference + margin);
    }
}
