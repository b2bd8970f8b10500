namespace SimCluster.Sales;

/// <summary>The day on which orders are placed, as a user types it.</summary>
internal static class OrderDay
{
    private const string Flag = "--as-of";

    public static int StepOf(string text, StepDates dates)
    {
        if (!dates.CanBeNamed)
        {
            throw new BadInputException(Flag, "It needs sales with dates. Export them so, or leave this out.");
        }

        (MomentKind kind, string wanted) =
            dates.HasDates ? (MomentKind.Day, "a date such as 2025-12-22") : (MomentKind.Number, "the number of a step");
        int day = DateSpelling.Parse(text.Trim()) is { } moment && moment.Kind == kind
            ? moment.Value
            : throw new BadInputException(Flag, $"{CellText.Quote(text)} will not do. Give {wanted}.");
        string? mistake = day > dates.Days.Last ? "over two years after the last sales"
            : dates.StepOfOrder(day) <= 0 ? "not after the first sales"
            : null;
        return mistake is null
            ? dates.StepOfOrder(day)
            : throw new BadInputException(Flag, $"{CellText.Quote(text)} is {mistake}. Check the date, and that this is the right export.");
    }
}
