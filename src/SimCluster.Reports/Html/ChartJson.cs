using System.Text.Json.Serialization;

namespace SimCluster.Reports;

/// <summary>A chart as charts.js reads it.</summary>
internal sealed class ChartJson(Chart chart)
{
    public string Title => HtmlPage.Clip(chart.Title);
    public string Caption => chart.Caption;
    public AxisJson X => new(chart.X);
    public AxisJson Y => new(chart.Y);
    public IEnumerable<SeriesJson> Series => chart.Series.Select(series => new SeriesJson(series));

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TileMap? Map => chart.Map;
}

internal sealed class AxisJson(Axis axis)
{
    public string Title => axis.Title;
    public bool Log => axis.IsLog;
    public bool Share => axis.IsShare;
    public bool Fits => axis.FitsData;
    public double[] Ticks => axis.Ticks;
    public IEnumerable<string> Categories => axis.Categories?.Select(HtmlPage.Clip) ?? [];
}

internal sealed class SeriesJson(Series series)
{
    public string Name => series.Name;
    public string Mark => series.Mark.ToString();
    public int? Colour => series.Colour;
    public bool Dashed => series.IsDashed;
    public double[] X => series.X;
    public double[] Y => series.Y;
    public double[] Low => series.Low ?? [];
    public double[] High => series.High ?? [];
    public IEnumerable<string> Labels => series.Labels ?? [];
}
