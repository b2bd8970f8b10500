namespace SimCluster.Sales;

/// <summary>How often each rule for untidy records was applied, and the sentence that tells the user.</summary>
internal sealed class RuleCounts
{
    public long Records, Blanks, MissingRows, LateStarts, EarlyEnds, RepeatedRows, IdenticalRows, Returns, ShutRows, LeadingZeros;
    public long BlankStock, NegativeStock, SalesAboveStock, UnflaggedRecords, SeriesWithoutStock, EmptyShelves, SoldOut, AllZero, NoRecords;
    public long BeforeLaunch;

    public void AddNotes(NoteBook notes, SalesReadOptions options, bool isClosingStock, int seriesCount)
    {
        AddNotesOnSales(notes, options);
        AddNotesOnStock(notes, options, isClosingStock, seriesCount);
        notes.Count("all_zero_series", AllZero, "Series that never sold anything", "They were kept.");
        notes.Count("empty_series", NoRecords, "Series with no usable record", "They were kept, but nothing can be learned about them.");
    }

    private void AddNotesOnSales(NoteBook notes, SalesReadOptions options)
    {
        notes.Count("blank_sales", Blanks, "Blank or NA sales", options.Blanks == BlankRule.Zero
            ? "They count as zero."
            : $"They were left out. If they mean zero, give {options.Spell("blanks", "zero")}.");
        notes.Count("missing_rows", MissingRows, "Dates with no row inside a series", options.MissingRows == MissingRowRule.NoRecord
            ? $"They were left out. If the file leaves out zero sales, give {options.Spell("missing_rows", "zero")}."
            : "They count as zero sales.");
        string outside = options.MissingRows == MissingRowRule.ZeroThroughout ? "count as zero sales." : "were left out.";
        notes.Count("late_starts", LateStarts, "Series that start late", $"The dates before {outside}");
        notes.Count("early_ends", EarlyEnds, "Series that end early", $"The dates after {outside}");
        notes.Count("repeated_rows", RepeatedRows, "Extra rows for a series and date", options.RepeatedRows is null or RepeatedRowRule.Sum
            ? "Their sales were added up." + (IdenticalRows == 0
                ? ""
                : $" {IdenticalRows:N0} repeat the row before: if those are copies, give {options.Spell("repeated_rows", "last")}.")
            : $"The {SalesOptions.NameOf(options.RepeatedRows.Value)} in the file was used.");
        notes.Count("returns", Returns, "Negative sales", options.Returns switch
        {
            ReturnRule.Zero => $"They were taken as returns, and count as zero. See {options.Spell("returns")}.",
            ReturnRule.Net => "They were taken off that date's sales, down to zero.",
            _ => "Their dates were left out.",
        });
        notes.Count("shut_rows", ShutRows, "Records flagged as shut", "They were left out.");
        notes.Count("leading_zeros", LeadingZeros, "Series that open with a run of zeros", options.LeadingZeros == KeepRule.Keep
            ? $"The zeros count as demand. If it was not yet on sale, give {options.Spell("leading_zeros", "no-record")}."
            : "Zeros before a first sale were left out.");
    }

    private void AddNotesOnStock(NoteBook notes, SalesReadOptions options, bool isClosingStock, int seriesCount)
    {
        if (SeriesWithoutStock == seriesCount)
        {
            notes.Add("no_stock", seriesCount,
                "There is no stock and no in-stock flag, so sales were taken as demand. If stock ran out, demand was higher.");
            return;
        }

        notes.Count("no_stock", SeriesWithoutStock, "Series with no stock and no in-stock flag", "Their sales were taken as demand.");
        notes.Count(
            "closing_stock", isClosingStock ? Records : 0, "Records with closing stock", "Sales were added to it, to give opening stock.");
        notes.Count("blank_stock", BlankStock, "Sales with blank stock", "They were left out, since they may hide a stock-out.");
        notes.Count("unflagged_records", UnflaggedRecords, "Sales with no in-stock flag", "They count as in stock.");
        notes.Count("negative_stock", NegativeStock, "Negative stock", "It counts as zero.");
        notes.Count("sales_above_stock", SalesAboveStock, "Sales above the stock", options.SalesAboveStock switch
        {
            SalesAboveStockRule.SoldOut => "They count as sold out.",
            SalesAboveStockRule.InStock => "They count as if no sale was missed.",
            _ => "They were left out.",
        } + $" If stock was counted after the sales, give {options.Spell("stock_at", "closing")}.");
        notes.Count(
            "before_launch", BeforeLaunch, "Records from before a product was first in stock", "They are not counted as stock-outs.");
        notes.Count("out_of_stock", EmptyShelves, "Records out of stock with no sales", "They do not show what demand was.");
        notes.Count("sold_out", SoldOut, "Records that sold out", (options.IsBacktest, options.SoldOut) switch
        {
            (false, _) => "Demand was at least the sales.",
            (_, KeepRule.Keep) => "Their sales are replayed as demand, which understates it.",
            _ => $"Their demand is unknown, so they are left out. To replay their sales, give {options.Spell("sold_out", "keep")}.",
        });
    }
}
