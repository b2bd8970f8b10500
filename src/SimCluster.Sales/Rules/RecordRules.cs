using System.Runtime.CompilerServices;

namespace SimCluster.Sales;

/// <summary>
/// Merges the rows of one series into one record a step, and counts every rule that it applies. A record's sales are NaN if its rows
/// are blank, <see cref="RawRow.Unknown"/> if a rule left them out, and <see cref="RawRow.Shut"/> if they mark the step as shut.
/// </summary>
internal sealed class RecordRules(SalesReadOptions options, int stepCount, RuleCounts counts)
{
    /// <summary>Arithmetic on fractions leaves traces such as 4e-16, which would count as stock left over and hide a stock-out.</summary>
    private const double Residue = 1e-6;

    private readonly SalesRecord[] _records = new SalesRecord[stepCount];
    private readonly RepeatedRowRule? _repeatedRows = counts.RepeatsAreCopies ? RepeatedRowRule.Last : options.RepeatedRows;

    public required bool HasFlags { get; init; }

    /// <summary>A pivot table has a cell for every step, and leaves it blank where the rows that it was made from had none.</summary>
    public required bool BlanksAreMissingRows { get; init; }

    /// <summary>Both spans are in order of step. The records last until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Memory<SalesRecord> Records, bool HasStockData) Apply(ReadOnlySpan<RawRow> rows, ReadOnlySpan<RawRow> flags)
    {
        (bool isCounted, bool hasAnyStock) = Survey(rows);
        hasAnyStock = hasAnyStock || Survey(flags).HasAnyStock;
        int count = 0;
        Take(ref flags, -1);
        while (Math.Min(rows.IsEmpty ? stepCount : rows[0].Time, flags.IsEmpty ? stepCount : flags[0].Time) is var step && step < stepCount)
        {
            ReadOnlySpan<RawRow> ofStep = Take(ref rows, step);
            if (flags.IsEmpty && ofStep is [{ Sales: >= 0 and < RawRow.Unknown } plain]
                && (isCounted ? plain.Stock is >= 0 and < RawRow.InStock : !HasFlags && double.IsNaN(plain.Stock)))
            {
                // Most rows of most files are just a figure, or a figure and a count, and need few of the rules.
                _records[count++] = isCounted ? Record(step, plain.Sales, plain.Stock, isCounted) : new(step, plain.Sales, RawRow.InStock);
                continue;
            }

            (double sales, double stock) = ofStep.IsEmpty ? (double.NaN, double.NaN) : Merge(ofStep);
            foreach (RawRow flag in Take(ref flags, step))
            {
                stock = flag.Stock == RawRow.OutOfStock || double.IsNaN(stock) ? flag.Stock : stock;
            }

            if (!double.IsNaN(sales) || !(ofStep.IsEmpty || BlanksAreMissingRows))
            {
                counts.Blanks += double.IsNaN(sales) ? 1 : 0;
                _records[count++] = Record(step, sales, stock, isCounted);
            }
            else if (stock == RawRow.OutOfStock && options.MissingRows != MissingRowRule.NoRecord)
            {
                _records[count++] = new SalesRecord(step, 0, 0);
            }
        }

        return (_records.AsMemory(0, count), hasAnyStock);
    }

    /// <summary>A series whose stock is counted only now and then has no count on most steps, and nothing is amiss on those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (bool IsCounted, bool HasAnyStock) Survey(ReadOnlySpan<RawRow> rows)
    {
        (int counted, int uncounted, bool hasAnyStock) = (0, 0, false);
        foreach (RawRow row in rows)
        {
            counted += double.IsFinite(row.Stock) ? 1 : 0;
            uncounted += double.IsNaN(row.Stock) && double.IsFinite(row.Sales) ? 1 : 0;
            hasAnyStock |= !double.IsNaN(row.Stock);
        }

        return (counted > 0 && counted >= uncounted, hasAnyStock);
    }

    /// <summary>Removes the rows up to a step, and returns those of that step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<RawRow> Take(scoped ref ReadOnlySpan<RawRow> rows, int step)
    {
        int from = 0, to = 0;
        for (; to < rows.Length && rows[to].Time <= step; to++)
        {
            from += rows[to].Time < step ? 1 : 0;
        }

        ReadOnlySpan<RawRow> taken = rows[from..to];
        rows = rows[to..];
        return taken;
    }

    private (double Sales, double Stock) Merge(ReadOnlySpan<RawRow> rows)
    {
        counts.RepeatedRows += rows.Length - 1;
        rows = _repeatedRows switch { RepeatedRowRule.First => rows[..1], RepeatedRowRule.Last => rows[^1..], _ => rows };
        if (rows is [{ Sales: >= 0 } only])
        {
            return (only.Sales, only.Stock);
        }

        // Decimals add exactly, so the total does not depend on the order of the rows.
        decimal? total = null;
        (double stock, bool isShut, bool isUnknown) = (double.NaN, false, false);
        foreach ((_, double sales, double rowStock) in rows)
        {
            counts.Returns += sales is < 0 and not RawRow.Shut ? 1 : 0;
            isShut |= sales == RawRow.Shut;
            isUnknown |= sales == RawRow.Unknown || (sales < 0 && options.Returns == ReturnRule.NoRecord);
            if (double.IsFinite(sales) || options.Blanks == BlankRule.Zero)
            {
                counts.Blanks += double.IsNaN(sales) ? 1 : 0;
                total = (total ?? 0) + (double.IsFinite(sales) && (sales > 0 || options.Returns == ReturnRule.Net) ? (decimal)sales : 0);
            }

            stock = MergeStock(stock, rowStock);
        }

        counts.ShutRows += isShut ? 1 : 0;
        return (isShut ? RawRow.Shut : isUnknown ? RawRow.Unknown : total is null ? double.NaN : Math.Max((double)total, 0), stock);
    }

    /// <summary>Stock falls through the day, so the largest count is the opening one and the smallest the closing one.</summary>
    private double MergeStock(double one, double other) => counts.IsClosingStock || double.IsInfinity(one) || double.IsInfinity(other)
        ? double.MinNumber(one, other)
        : double.MaxNumber(one, other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SalesRecord Record(int step, double sales, double stock, bool isCounted)
    {
        var unknown = new SalesRecord(step, double.IsFinite(sales) ? RawRow.Unknown : sales, double.NaN);
        if (!double.IsFinite(sales) || (double.IsNaN(stock) && isCounted))
        {
            counts.BlankStock += double.IsFinite(sales) ? 1 : 0;
            return unknown;
        }

        if (double.IsFinite(stock))
        {
            counts.NegativeStock += stock < 0 ? 1 : 0;
            stock = Math.Max(stock, 0) + (counts.IsClosingStock ? sales : 0);
            stock = Math.Abs(stock - sales) < Residue ? sales : stock;
        }
        else
        {
            counts.UnflaggedRecords += double.IsNaN(stock) && HasFlags ? 1 : 0;
            stock = stock == RawRow.OutOfStock ? sales : double.PositiveInfinity;
        }

        counts.SalesAboveStock += sales > stock ? 1 : 0;
        return sales <= stock ? new SalesRecord(step, sales, stock) : options.SalesAboveStock switch
        {
            SalesAboveStockRule.SoldOut => new SalesRecord(step, sales, sales),
            SalesAboveStockRule.InStock => new SalesRecord(step, sales, double.PositiveInfinity),
            _ => unknown,
        };
    }
}
