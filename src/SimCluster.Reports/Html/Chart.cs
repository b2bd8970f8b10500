namespace SimCluster.Reports;

internal sealed record Axis(string Title)
{
    /// <summary>A logarithmic axis leaves out values of 0 or less.</summary>
    public bool IsLog { get; init; }

    /// <summary>Shows shares as percentages.</summary>
    public bool IsShare { get; init; }

    /// <summary>A linear y axis starts at 0 unless this is set.</summary>
    public bool FitsData { get; init; }

    /// <summary>The names of positions 0, 1, 2 and so on. On a y axis they run downward.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>The values at which there is data. If they are few, they label the axis.</summary>
    public double[] Ticks { get; init; } = [];
}

internal enum Mark
{
    Line,
    LineAndPoints,
    Points,
    Steps,
    Bars,

    /// <summary>Bars along x, for a y axis of categories.</summary>
    HorizontalBars,

    /// <summary>The same, with each series' bar starting where the one before ends.</summary>
    StackedBars,

    /// <summary>For a few points that each stand for something.</summary>
    LargePoints,
}

/// <summary>One line, or one set of points or bars. NaN leaves a gap. Series of one name share an entry in the legend.</summary>
internal sealed record Series(string Name, double[] X, double[] Y)
{
    /// <summary>The colour of a yardstick.</summary>
    public const int Grey = -1;

    public Mark Mark { get; init; }

    /// <summary>A place in the palette. By default it is the series' place in the chart.</summary>
    public int? Colour { get; init; }

    public bool IsDashed { get; init; }

    /// <summary>With <see cref="High"/>, a band around a line, or whiskers on points and bars.</summary>
    public double[]? Low { get; init; }

    public double[]? High { get; init; }

    /// <summary>Text to show for each point under the pointer.</summary>
    public IReadOnlyList<string>? Labels { get; init; }
}

/// <summary>One entry of a map's key. Its colour is a place in the palette.</summary>
internal sealed record TileKind(string Name, int Colour);

/// <param name="Kind">Its place in the map's key.</param>
/// <param name="Share">Its figure, for the saved data.</param>
/// <param name="Label">What is written on it.</param>
/// <param name="Details">Lines of text for the pointer.</param>
internal sealed record Tile(int Kind, double Share, string Label, string Details);

/// <summary>Tiles of one size, by row and column.</summary>
internal sealed record TileMap(Tile?[][] Tiles, TileKind[] Key);

/// <summary>A chart as data, which charts.js draws. All its text is plain: that script escapes it for plotly.</summary>
internal sealed record Chart(string Title, Axis X, Axis Y, params IReadOnlyList<Series> Series)
{
    /// <summary>A sentence that tells the reader how to read the chart.</summary>
    public string Caption { get; init; } = "";

    /// <summary>With a map, both axes must have categories.</summary>
    public TileMap? Map { get; init; }
}
