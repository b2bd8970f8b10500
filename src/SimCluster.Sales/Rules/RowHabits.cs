using System.Runtime.CompilerServices;

namespace SimCluster.Sales;

/// <summary>What a file's figures show of how it was kept, where its headers do not say.</summary>
internal sealed class RowHabits
{
    private const int FewestProofs = 10;

    private long _repeats, _alike, _telling, _counted, _asClosing, _asOpening, _above, _equal;

    /// <summary>Whether stock was counted after the sales: it falls by the same step's sales, or is often less than they are.</summary>
    public bool StockIsClosing => (_asClosing >= FewestProofs && 5 * _asClosing > _counted && _asClosing > 3 * _asOpening)
        || (_above >= FewestProofs && 5 * _above > _counted && _above > 2 * _equal && 10 * _asOpening < _counted);

    /// <summary>Whether repeated rows are copies, as where two exports overlap. A till's lines are alike only by chance.</summary>
    public bool RepeatsAreCopies(bool hasUnusedColumns) =>
        _telling >= (hasUnusedColumns ? FewestProofs : 1) && 5 * _alike >= 4 * _repeats && 4 * _telling >= _repeats;

    /// <summary>Takes one series' rows, in order of step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(RawRow[] rows)
    {
        for (int i = 1; i < rows.Length; i++)
        {
            (RawRow before, RawRow row) = (rows[i - 1], rows[i]);
            if (row.Time == before.Time && row.Sales > 0)
            {
                (_repeats, _alike) = (_repeats + 1, _alike + (row == before ? 1 : 0));
                _telling += row == before && i > 1 && row.Sales > 1 && row.Sales != rows[i - 2].Sales ? 1 : 0;
            }
            else if (double.IsFinite(row.Stock))
            {
                // These are added up without branches, which would be guessed wrong half of the time.
                int sold = row.Sales > 0 ? 1 : 0, differs = sold & (row.Sales != before.Sales ? 1 : 0);
                _counted += sold;
                _above += sold & (row.Sales > row.Stock ? 1 : 0);
                _equal += sold & (row.Sales == row.Stock ? 1 : 0);
                _asClosing += differs & (Math.Abs(before.Stock - row.Sales - row.Stock) < 1e-6 ? 1 : 0);
                _asOpening += differs & (Math.Abs(before.Stock - before.Sales - row.Stock) < 1e-6 ? 1 : 0);
            }
        }
    }
}
