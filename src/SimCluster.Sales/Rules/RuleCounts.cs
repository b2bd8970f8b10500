using System.Runtime.CompilerServices;

namespace SimCluster.Sales;

/// <summary>How often each rule for untidy records was applied, and the sentence that tells the user.</summary>
internal sealed class RuleCounts
{
    public long Records, Blanks, RepeatedRows, Returns, CancelledSales, AllZero;
    public long MissingAsZero, MissingAsGap, UnreportedSteps, ShutRows, ShutWeekdays, ClosedDays, Launches, ZeroRuns, ShortSteps;
    public long BlankStock, NegativeStock, SalesAboveStock, UnflaggedRecords, BeforeLaunch, EmptyShelves, SoldOut;
    public bool IsClosingStock, RepeatsAreCopies;

    /// <summary>Counts one series' finished records.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<SalesRecord> records)
    {
        bool hasSold = false;
        foreach (SalesRecord record in records)
        {
            hasSold |= record.Sales > 0;
            EmptyShelves += record.Stock == 0 ? 1 : 0;
            SoldOut += record is { Stock: > 0, SoldOut: true } ? 1 : 0;
            ShortSteps += record.Share < 1 ? 1 : 0;
        }

        Records += records.Length;
        AllZero += hasSold || records.IsEmpty ? 0 : 1;
    }

    public void AddNotes(NoteBook notes, SalesReadOptions options, SalesSeries[] series)
    {
        AddNotesOnRows(notes, options);
        AddNotesOnLulls(notes, options);
        SalesSeries[] delisted = [.. series.Where(one => one.IsDelisted)];
        notes.Count("delisted", delisted.Length, "Series that stopped selling long before the file's end",
            $"They are taken to be no longer sold. One is {delisted.FirstOrDefault()?.Name}.");
        AddNotesOnStock(notes, options, series.Count(one => !one.HasStockData), series.Length);
        notes.Count("all_zero_series", AllZero, "Series that never sold anything", "They were kept.");
        notes.Count("empty_series", series.Count(one => one.Records.IsEmpty), "Series with no usable record",
            "They were kept, but nothing can be learned about them.");
    }

    private void AddNotesOnRows(NoteBook notes, SalesReadOptions options)
    {
        notes.Count("blank_sales", Blanks, "Blank or NA sales",
            options.Blanks == BlankRule.Zero ? "They count as zero." : "They were left out.");
        notes.Count("repeated_rows", RepeatedRows, "Extra rows for a series and date", options.RepeatedRows switch
        {
            _ when RepeatsAreCopies => "They are copies, as where two exports overlap, so the last of each was used.",
            null or RepeatedRowRule.Sum => "Their sales were added up.",
            { } rule => $"The {SalesOptions.NameOf(rule)} in the file was used.",
        });
        notes.Count("returns", Returns, "Negative sales", options.Returns switch
        {
            ReturnRule.Net => "They were taken off that date's sales, down to zero.",
            ReturnRule.NoRecord => "Their dates were left out.",
            _ => "They were taken as returns, which are not demand.",
        });
        notes.Count("cancelled_sales", CancelledSales, "Sales that a return cancels", "They were taken back.");
        notes.Count("short_steps", ShortSteps, "Records of a week or month that is short of days", "They were scaled up to a whole one.");
    }

    private void AddNotesOnLulls(NoteBook notes, SalesReadOptions options)
    {
        notes.Count("missing_rows_zero", MissingAsZero, "Dates on which a series has no figure",
            options.MissingRows is null ? "They count as zero sales, since the file leaves out zeros." : "They count as zero sales.");
        notes.Count("missing_rows", MissingAsGap, "Gaps inside a series", "They were left out, since their sales are unknown.");
        notes.Count("unreported_steps", UnreportedSteps, "Dates that a whole location lacks", "They were left out.");
        notes.Count("shut_rows", ShutRows, "Records flagged as shut", "They were left out.");
        notes.Count("shut_weekdays", ShutWeekdays, "Locations that are shut on the same days each week",
            "Those days have no demand, in the past or to come.");
        notes.Count("closed_days", ClosedDays, "Dates on which a busy location sold nothing at all", "It is taken to have been shut.");
        notes.Count("leading_zeros", Launches, "Series that open with zeros from before their launch", "Those zeros were left out.");
        notes.Count("zero_runs", ZeroRuns, "Times that a steady seller had a long run of zeros",
            "The shelf is taken to have been empty, so those zeros were left out.");
    }

    private void AddNotesOnStock(NoteBook notes, SalesReadOptions options, int seriesWithoutStock, int seriesCount)
    {
        if (seriesWithoutStock == seriesCount)
        {
            notes.Add("no_stock", seriesCount,
                "There is no stock and no in-stock flag, so sales were taken as demand. If stock ran out, demand was higher.");
            return;
        }

        notes.Count("no_stock", seriesWithoutStock, "Series with no stock and no in-stock flag", "Their sales were taken as demand.");
        notes.Count(
            "closing_stock", IsClosingStock ? Records : 0, "Records with closing stock", "Sales were added to it, to give opening stock.");
        notes.Count("blank_stock", BlankStock, "Sales with blank stock", "They were left out, since they may hide a stock-out.");
        notes.Count("unflagged_records", UnflaggedRecords, "Sales with no in-stock flag", "They count as in stock.");
        notes.Count("negative_stock", NegativeStock, "Negative stock", "It counts as zero.");
        notes.Count("sales_above_stock", SalesAboveStock, "Sales above the stock", options.SalesAboveStock switch
        {
            SalesAboveStockRule.SoldOut => "They count as sold out.",
            SalesAboveStockRule.InStock => "They count as if no sale was missed.",
            _ => "They were left out.",
        });
        notes.Count(
            "before_launch", BeforeLaunch, "Records from before a product was first in stock", "They are not counted as stock-outs.");
        notes.Count("out_of_stock", EmptyShelves, "Records out of stock with no sales", "They do not show what demand was.");
        notes.Count("sold_out", SoldOut, "Records that sold out", options.SoldOut switch
        {
            SoldOutRule.Keep => "Their sales are replayed as demand, which understates it.",
            SoldOutRule.NoRecord => "They are left out, which drops the busiest periods.",
            _ => "Demand was at least the sales.",
        });
    }
}
