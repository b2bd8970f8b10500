using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimCluster.Core.Demand;

/// <summary>Draws from a model by inverting its CDF, so that similar models give similar draws from one stream.</summary>
internal sealed class ModelSampler(DemandModel model) : IDemandSource
{
    private const int LeastBits = 1, CoarseBits = 6, FineBits = 10;

    /// <summary>Demand that moves has a new model for almost every episode, which is not worth a guide.</summary>
    private const int EpisodesBeforeCoarse = 16;

    /// <summary>Only a model that many product-locations share plays this many episodes, and so earns the memory of a fine guide.</summary>
    public const int EpisodesBeforeFine = 1 << 17;

    /// <summary>
    /// For each row and each range of the random number, the demand that it gives. Where that is not all one, it is the complement of where
    /// to search from. The number of ranges changes no draw, only its speed.
    /// </summary>
    private short[] _guide = [];
    private long _episodesDrawn;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(RandomSource random, int firstEpisode, Span<double> demand)
    {
        (int periods, CdfTable cdf, short[] guide) = (model.Periods, model.Cdf, _guide);
        long drawn = _episodesDrawn < EpisodesBeforeFine ? _episodesDrawn += demand.Length / periods : EpisodesBeforeFine;
        int ranges = 1 << (drawn >= EpisodesBeforeFine ? FineBits : drawn >= EpisodesBeforeCoarse ? CoarseBits : LeastBits);
        if (guide.Length < cdf.Rows * ranges)
        {
            _guide = guide = Guide(cdf, ranges);
        }

        Span<ulong> bits = MemoryMarshal.Cast<double, ulong>(demand);
        random.FillBits(firstEpisode, periods, bits);
        Invert(bits, guide, shift: BitOperations.LeadingZeroCount((ulong)(guide.Length / cdf.Rows)) + 1, cdf);
    }

    /// <summary>Replaces each random number by its demand, as a double. The rows of the model take turns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Invert(Span<ulong> draws, short[] guide, int shift, CdfTable cdf)
    {
        ref ulong first = ref MemoryMarshal.GetReference(draws);
        (nint rows, nint length) = (cdf.Rows, draws.Length);
        for (int row = 0; row < rows; row++)
        {
            ref short entries = ref guide[row << (64 - shift)];
            ReadOnlySpan<double> ofRow = cdf.Row(row);
            for (nint index = row; index < length; index += rows)
            {
                ulong bits = Unsafe.Add(ref first, index);
                int value = Unsafe.Add(ref entries, (nuint)(bits >> shift));
                value = value >= 0 ? value : Search(ofRow, ~value, RandomSource.ToUniform(bits));
                Unsafe.As<ulong, double>(ref Unsafe.Add(ref first, index)) = value;
            }
        }
    }

    private static short[] Guide(CdfTable cdf, int ranges)
    {
        short[] guide = new short[cdf.Rows * ranges];
        for (int row = 0, index = 0; row < cdf.Rows; row++)
        {
            for (int range = 1, least = Search(cdf.Row(row), 0, 0); range <= ranges; range++)
            {
                int most = Search(cdf.Row(row), least, (double)range / ranges);
                guide[index++] = (short)(most == least && least <= short.MaxValue ? least : ~Math.Min(least, short.MaxValue));
                least = most;
            }
        }

        return guide;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Search(ReadOnlySpan<double> cdf, int value, double uniform)
    {
        while ((uint)value < (uint)cdf.Length && cdf[value] <= uniform)
        {
            value++;
        }

        return value;
    }
}
