namespace SimCluster.Experiments;

/// <summary>What an axis shows: its title in a chart, and its column in the CSV file.</summary>
internal sealed record Quantity(string Column, Axis Axis)
{
    public static Quantity LogSize { get; } = new("episodes", new Axis("Episodes in the log, N") { IsLog = true });

    public static Quantity RunLength { get; } = new("episodes", new Axis("Episodes, K") { IsLog = true });

    public static Quantity Periods { get; } = new("periods", new Axis("Periods, T") { IsLog = true });

    public static Quantity Gap { get; } = new("mean_gap", new Axis("Mean gap"));

    public static Quantity Regret { get; } = new("mean_regret", new Axis("Mean regret"));

    public Quantity OnLogScale() => this with { Axis = Axis with { IsLog = true } };
}

/// <summary>One chart, and the CSV file behind it.</summary>
internal sealed record Panel(string FileName, string Title, Quantity X, Quantity Y)
{
    public Mark Mark { get; init; } = Mark.LineAndPoints;

    public string Caption { get; init; } = "";

    public Chart ChartOf(IEnumerable<MeanCurve> curves) => new(Title, X.Axis, Y.Axis, [.. curves.Select(SeriesOf)])
    {
        Caption = $"{Caption} Data: {FileName}".TrimStart(),
    };

    public void WriteCsv(string folder, IEnumerable<MeanCurve> curves)
    {
        using var csv = new CsvWriter(Path.Combine(folder, FileName), "series", X.Column, Y.Column, "ci_low", "ci_high");
        foreach (MeanCurve curve in curves)
        {
            foreach ((double x, (double mean, double low, double high)) in curve.X.Zip(curve.Points))
            {
                csv.Text(curve.Name).Number(x).Number(mean).Number(low).Number(high).EndRow();
            }
        }
    }

    private Series SeriesOf(MeanCurve curve) => curve.IsYardstick
        ? new Series(curve.Name, curve.X, curve.Means) { Colour = curve.BelongsTo ?? Series.Grey, IsDashed = true }
        : new Series(curve.Name, curve.X, curve.Means)
        {
            Mark = Mark,
            Low = [.. curve.Points.Select(point => Math.Max(point.Low, 0))],
            High = [.. curve.Points.Select(point => point.High)],
        };
}
