namespace SimCluster.Runs;

/// <summary>A threshold and the value that it met. In a sweep that is the value of the cell which fares worst.</summary>
internal sealed record ThresholdResult(Threshold Threshold, double Value, string Cell)
{
    /// <summary>A missing value fails.</summary>
    public bool Held => Margin >= 0;

    public string Sentence
    {
        get
        {
            string subject = Threshold.Learner is null ? Threshold.Metric : $"{Threshold.Metric} of {Threshold.Learner}";
            string limit = Threshold switch
            {
                { Min: { } min, Max: { } max } => $"from {min} to {max}",
                { Min: { } min } => $"at least {min}",
                _ => $"at most {Threshold.Max}",
            };

            // Rounding must not make a value seem to meet a limit that it misses, or the reverse.
            double rounded = double.Parse(Value.ToString(Math.Abs(Value) < 1e6 ? "G6" : "F0"));
            double shown = (this with { Value = rounded }).Held == Held ? rounded : Value;
            string value = double.IsFinite(Value) ? $"is {shown}" : "has no value";
            return $"{(Held ? "held" : "FAILED")}: {subject} {value}{(Cell == "" ? "" : $" at {Cell}")}, and must be {limit}";
        }
    }

    private double Margin => double.IsFinite(Value)
        ? Math.Min(Value - (Threshold.Min ?? double.NegativeInfinity), (Threshold.Max ?? double.PositiveInfinity) - Value)
        : double.NegativeInfinity;

    public static ThresholdResult Of(Threshold threshold, IReadOnlyList<Scoreboard> cells, Performance performance)
    {
        return threshold.Learner is null
            ? Read(performance.Metrics, "")
            : cells.Select(cell => Read(LearnerMetrics(cell), cell.CellLabel)).MinBy(result => result.Margin)!;

        IReadOnlyList<Metric> LearnerMetrics(Scoreboard cell) => cell.Learners.Single(learner => learner.Name == threshold.Learner).Metrics;

        ThresholdResult Read(IReadOnlyList<Metric> metrics, string cell) =>
            new(threshold, metrics.FirstOrDefault(metric => metric.Name == threshold.Metric)?.Value ?? double.NaN, cell);
    }
}
