namespace SimCluster.Sales;

/// <summary>A rule that the reader applied: a name for programs, how often, and a sentence for people.</summary>
internal sealed record SalesNote(string Key, long Count, string Text)
{
    /// <summary>Whether the results are likely to be wrong unless the user acts on it.</summary>
    public bool IsWarning => Key.StartsWith("warning_", StringComparison.Ordinal);
}

/// <summary>A column of the file, what it was used for, and its first value.</summary>
internal sealed record SalesColumn(string Header, string Use, string Example)
{
    public const string Sales = "sales";
}

/// <summary>A sales file, read and checked. Series are in order of product, then location. Steps and periods count from 0.</summary>
/// <remarks>Step StepCount is the day of the order. Unless the user names that, it follows the last step of the sales.</remarks>
internal sealed record SalesTable(IReadOnlyList<SalesSeries> Series, int StepCount, int PeriodsPerEpisode, IReadOnlyList<SalesNote> Notes)
{
    public required Func<int, string> StepLabel { get; init; }

    public required Func<int, string> PeriodLabel { get; init; }

    public required StepDates Dates { get; init; }

    /// <summary>Keeps its records, and whatever else is made of them for every series.</summary>
    public required Spill Spill { get; init; }

    /// <summary>The step after the last that the file as a whole has reached.</summary>
    public required int SalesEnd { get; init; }

    /// <summary>The first day of a step, which may lie past the file's end. Null without dates, and in a retailer's own calendar.</summary>
    public Func<int, DateOnly?> DateOf { get; init; } = _ => null;

    /// <summary>The steps that have rows. The last of them may be blank, or only announce what is to come.</summary>
    public int StepsListed { get; init; }

    public IReadOnlyList<SalesColumn> Columns { get; init; } = [];

    /// <summary>Such as "daily steps".</summary>
    public string StepUnit { get; init; } = "steps";

    /// <summary>Null if the steps are numbered, or are the weeks or periods of a retailer's own calendar.</summary>
    public double? StepsPerYear { get; init; }
}
