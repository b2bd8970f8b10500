namespace SimCluster.Sales;

/// <summary>What a calendar says of some days. The days are day numbers, or the numbers of steps in a file without dates.</summary>
/// <param name="Series">A blank product or location means all.</param>
/// <param name="First">Its first day.</param>
/// <param name="Last">Its last day.</param>
internal sealed record CalendarEntry(SeriesKey Series, int First, int Last)
{
    public string? Event { get; init; }

    public bool? IsOpen { get; init; }

    /// <summary>NaN if it gives none.</summary>
    public double Price { get; init; } = double.NaN;

    /// <summary>The kind, which is empty for a promotion that is only marked.</summary>
    public string? Promotion { get; init; }

    /// <summary>Set for a row that could not be read. It says nothing else.</summary>
    public Mistake? Fault { get; init; }
}
