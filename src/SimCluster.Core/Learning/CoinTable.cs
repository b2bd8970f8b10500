using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core.Learning;

/// <summary>
/// Every bound of <see cref="CoinBounds"/> for a few hundred tosses, when most bounds rise in every episode. All learners with the same
/// constant share one table. It holds the very values that they would work out, so having one changes no result.
/// </summary>
internal sealed class CoinTable
{
    // A table takes 1 MB and a millisecond, which bounds what a fleet with many sizes of shelf can spend on them.
    private const int UsualTosses = 512, MostTables = 32;

    private static readonly Dictionary<double, CoinTable> s_byConstant = [];
    private static readonly CoinTable s_empty = new(0, mostTosses: 0);

    private readonly double[] _bounds;

    private CoinTable(double constant, int mostTosses)
    {
        MostTosses = mostTosses;
        _bounds = new double[StartOf(mostTosses + 1)];
        int room = mostTosses + Vector<double>.Count;
        double[] hits = new double[room], tosses = new double[room], row = new double[room];
        for (int count = 1; count <= mostTosses; count++)
        {
            hits[count - 1] = count;
            tosses.AsSpan(0, count).Fill(count);
            CoinBounds.Lower(hits, tosses, count, constant, row);
            row.AsSpan(0, count).CopyTo(_bounds.AsSpan(StartOf(count) + 1));
        }
    }

    public int MostTosses { get; }

    public static CoinTable For(double constant)
    {
        lock (s_byConstant)
        {
            return s_byConstant.TryGetValue(constant, out CoinTable? table) ? table
                : s_byConstant.Count < MostTables ? s_byConstant[constant] = new CoinTable(constant, UsualTosses)
                : s_empty;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Lower(int hits, int tosses) => _bounds[StartOf(tosses) + hits];

    private static int StartOf(int tosses) => (tosses * (tosses + 1)) >> 1;
}
