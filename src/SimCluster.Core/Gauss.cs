using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace SimCluster.Core;

/// <summary>Means over the tail of a standard normal number Z, from a table, since one order of a warehouse needs thousands.</summary>
internal static class Gauss
{
    private const int Reach = 6, PointsPerUnit = 128;

    private static readonly double[] s_tail = Table(z => Normal.CDF(0, 1, -z));
    private static readonly double[] s_excess = Table(z => Normal.PDF(0, 1, z) - (z * Normal.CDF(0, 1, -z)));
    private static readonly double[] s_halfSquare = Table(z => ((((z * z) + 1) * Normal.CDF(0, 1, -z)) - (z * Normal.PDF(0, 1, z))) / 2);

    /// <summary>The value that is exceeded with this chance.</summary>
    public static double Exceeded(double chance) => -Normal.InvCDF(0, 1, chance);

    /// <summary>The chance that Z is above z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Tail(double z) => z <= -Reach ? 1 : Read(s_tail, z);

    /// <summary>The mean of what Z has above z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Excess(double z) => z <= -Reach ? -z : Read(s_excess, z);

    /// <summary>The mean of half the square of that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double HalfSquare(double z) => z <= -Reach ? ((z * z) + 1) / 2 : Read(s_halfSquare, z);

    private static double[] Table(Func<double, double> of) =>
        [.. Enumerable.Range(0, (2 * Reach * PointsPerUnit) + 2).Select(point => of(((double)point / PointsPerUnit) - Reach))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Read(double[] table, double z)
    {
        if (!(z < Reach))
        {
            return 0;
        }

        double point = (z + Reach) * PointsPerUnit;
        int below = double.ConvertToIntegerNative<int>(point);
        return table[below] + ((point - below) * (table[below + 1] - table[below]));
    }
}
