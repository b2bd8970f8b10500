using System.Runtime.CompilerServices;

namespace SimCluster.Sales;

/// <summary>
/// Judges whether the steps on which a seller has nothing are true zeros. They are if its sales often come close to zero, or if it sells
/// in occasional lumps. Otherwise something else happened: rows were lost, or the shop was shut.
/// </summary>
internal sealed class Absences
{
    /// <summary>A product's pace changes, so its sales are judged this many at a time.</summary>
    private const int SalesInBlock = 48;

    /// <summary>Even the most erratic of slow sellers has one small sale for every few times that it has none.</summary>
    private const int MostLullsPerSmallSale = 4;

    private const int FewestLullsOfHabit = 5;

    private readonly List<(int End, bool NearsZero)> _blocks = [];
    private readonly int _sales, _lulls, _erraticBlocks;
    private int _block;

    /// <param name="sold">Each step's sales: 0 where it has nothing, and NaN for a step that does not count.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Absences(ReadOnlySpan<double> sold)
    {
        int left = 0, count = 0, lulls = 0;
        foreach (double sales in sold)
        {
            left += sales > 0 ? 1 : 0;
        }

        _sales = left;
        Span<double> block = stackalloc double[2 * SalesInBlock];
        bool wasZero = false;
        for (int step = 0; step < sold.Length; step++)
        {
            lulls += sold[step] == 0 && !wasZero ? 1 : 0;
            wasZero = sold[step] == 0 || (wasZero && double.IsNaN(sold[step]));
            if (sold[step] > 0)
            {
                block[count++] = sold[step];
                left--;
            }

            if ((count >= SalesInBlock && left >= SalesInBlock) || (step == sold.Length - 1 && count > 0))
            {
                Span<double> sorted = block[..count];
                sorted.Sort();
                _blocks.Add((step + 1, MostLullsPerSmallSale * SmallSales(sorted) >= Math.Max(lulls, 1)));
                _erraticBlocks += 2 * sorted[count / 10] < sorted[count / 2] ? 1 : 0;
                (_lulls, count, lulls) = (_lulls + lulls, 0, 0);
            }
        }
    }

    /// <summary>No export loses most of its rows one at a time.</summary>
    public bool AreTheRule => _lulls >= 0.6 * _sales;

    /// <summary>Large, steady sales on only about half of the steps fit a regular buyer as well as they fit lost rows.</summary>
    public bool AreInDoubt => AreCommon(1.0 / 3) && !AreTheRule && !IsErratic && !_blocks.Any(block => block.NearsZero);

    private bool IsErratic => 2 * _erraticBlocks > _blocks.Count;

    /// <summary>Steps must be asked for in order. A file that is known to leave out zeros needs less proof.</summary>
    public bool IsZero(int step, bool fileOmitsZeros)
    {
        while (_block < _blocks.Count - 1 && step >= _blocks[_block].End)
        {
            _block++;
        }

        return AreTheRule || _blocks[_block].NearsZero || (IsErratic ? AreCommon(0.15) : fileOmitsZeros && AreCommon(1.0 / 3));
    }

    /// <summary>A sale is small if it is a single unit or pack, or a quarter of the usual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int SmallSales(ReadOnlySpan<double> sorted)
    {
        (double least, int multiples, int small) = (sorted[0], 0, 0);
        foreach (double sales in sorted)
        {
            multiples += Math.Abs((sales / least) - Math.Round(sales / least)) < 1e-6 ? 1 : 0;
        }

        bool isUnit = least == 1 || (multiples == sorted.Length && sorted[^1] > least);
        double most = Math.Max(isUnit ? least : 0, sorted[sorted.Length / 2] / 4);
        while (small < sorted.Length && sorted[small] <= most)
        {
            small++;
        }

        return small;
    }

    private bool AreCommon(double share) => _lulls >= FewestLullsOfHabit && _lulls >= share * _sales;
}
