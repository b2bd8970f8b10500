namespace SimCluster.Sales;

/// <summary>What a file's figures show of how it was kept, where its headers do not say. Each series' rows are in order of step.</summary>
internal static class RowHabits
{
    private const int FewestProofs = 10;

    /// <summary>Whether repeated rows are copies, as where two exports overlap. A till's lines are alike only by chance.</summary>
    public static bool RepeatsAreCopies(RawRow[][] series, bool hasUnusedColumns)
    {
        (long repeats, long alike, long telling) = (0, 0, 0);
        foreach (RawRow[] rows in series)
        {
            for (int i = 1; i < rows.Length; i++)
            {
                if (rows[i].Time == rows[i - 1].Time && rows[i].Sales > 0)
                {
                    bool isAlike = rows[i] == rows[i - 1];
                    (repeats, alike) = (repeats + 1, alike + (isAlike ? 1 : 0));
                    telling += isAlike && i > 1 && rows[i].Sales > 1 && rows[i].Sales != rows[i - 2].Sales ? 1 : 0;
                }
            }
        }

        return telling >= (hasUnusedColumns ? FewestProofs : 1) && 5 * alike >= 4 * repeats && 4 * telling >= repeats;
    }

    /// <summary>Whether stock was counted after the sales: it falls by the same step's sales, or is often less than they are.</summary>
    public static bool StockIsClosing(RawRow[][] series)
    {
        (long counted, long asClosing, long asOpening, long above, long equal) = (0, 0, 0, 0, 0);
        foreach (RawRow[] rows in series)
        {
            for (int i = 1; i < rows.Length; i++)
            {
                (RawRow before, RawRow row) = (rows[i - 1], rows[i]);
                if (row.Sales > 0 && double.IsFinite(row.Stock) && row.Time > before.Time)
                {
                    counted++;
                    above += row.Sales > row.Stock ? 1 : 0;
                    equal += row.Sales == row.Stock ? 1 : 0;
                    asClosing += row.Sales != before.Sales && Math.Abs(before.Stock - row.Sales - row.Stock) < 1e-6 ? 1 : 0;
                    asOpening += row.Sales != before.Sales && Math.Abs(before.Stock - before.Sales - row.Stock) < 1e-6 ? 1 : 0;
                }
            }
        }

        return (asClosing >= FewestProofs && 5 * asClosing > counted && asClosing > 3 * asOpening)
            || (above >= FewestProofs && 5 * above > counted && above > 2 * equal && 10 * asOpening < counted);
    }
}
