using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SimCluster.Core.Learning;

/// <summary>
/// Draws the same hazards as <see cref="PosteriorDraw"/>, a vector of levels at a time and with no branch. A gamma variate of shape a
/// is one of shape a + 1 times exp(-E / a), and Wilson and Hilferty's cube of a normal stands in for the former. A level's variates
/// depend only on the episode, the row and the level, so neither the vector width nor the number of levels drawn changes a bit.
/// </summary>
internal static class QuickPosterior
{
    [ThreadStatic]
    private static float[]? t_work;

    private static int Lanes => Vector<float>.Count;

    /// <summary>Draws each row's CDF below <paramref name="top"/>. Each may borrow so many records' worth of another CDF.</summary>
    /// <param name="tally">The records.</param>
    /// <param name="streams">Where the random numbers come from. The rows take one period each.</param>
    /// <param name="top">How many levels to draw. The others are left as they were.</param>
    /// <param name="borrowedCdf">Empty if nothing is borrowed.</param>
    /// <param name="borrowedRecords">Its weight.</param>
    /// <param name="cdfs">Receives the rows, one after another.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Draw(
        SalesTally tally, (RandomSource Source, int Episode, int FirstPeriod) streams, int top, ReadOnlySpan<double> borrowedCdf,
        double borrowedRecords, Span<double> cdfs)
    {
        int maxStock = tally.MaxStock, stride = top + Lanes;
        Span<float> work = Buffers.AtLeast(ref t_work, (tally.Rows + 2) * stride);
        work[..(2 * stride)].Fill(1);
        WritePrior(maxStock, borrowedCdf, borrowedRecords, work[..top], work.Slice(stride, top));

        // Each step goes through all rows before the next begins, so that the processor always has independent work at hand.
        for (int row = 0; row < tally.Rows; row++)
        {
            tally.WriteRecordsAbove(row, top, MemoryMarshal.Cast<float, int>(work.Slice((row + 2) * stride, stride)));
        }

        for (int row = 0; row < tally.Rows; row++)
        {
            var variates = new VariateTable(streams.Source.Bits(streams.Episode, streams.FirstPeriod + row));
            DrawSurvivals(variates, top, ref work[0], ref work[stride], in tally.Exact(row)[0], ref work[(row + 2) * stride]);
        }

        for (int row = 0; row < tally.Rows; row++)
        {
            WriteCdf(ref work[(row + 2) * stride], cdfs.Slice(row * maxStock, top));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WritePrior(int maxStock, ReadOnlySpan<double> borrowedCdf, double borrowed, Span<float> here, Span<float> above)
    {
        double prior = 1.0 / (maxStock + 1), below = 0;
        for (int level = 0; level < here.Length; level++)
        {
            double upToHere = borrowedCdf.IsEmpty ? 0 : borrowed * borrowedCdf[level];
            here[level] = (float)(prior + double.MaxNative(upToHere - below, 0));
            above[level] = (float)((prior * (maxStock - level)) + (borrowed - upToHere));
            below = upToHere;
        }
    }

    /// <summary>Replaces the records above each level, which are whole numbers in the room of floats, by one less its hazard.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void DrawSurvivals(
        VariateTable variates, int top, ref float priorHere, ref float priorAbove, in int exact, ref float above)
    {
        for (nuint level = 0; level < (uint)top; level += (uint)Lanes)
        {
            Vector<float> shape = Vector.LoadUnsafe(ref priorHere, level) + Vector.ConvertToSingle(Vector.LoadUnsafe(in exact, level));
            Vector<float> shapeAbove =
                Vector.LoadUnsafe(ref priorAbove, level)
                + Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.LoadUnsafe(ref above, level)));
            Vector<float> exponent = (variates.Exponentials(0, level) * shape) - (variates.Exponentials(1, level) * shapeAbove);
            Vector<float> atLevel = GammaOfNext(shape, variates.Normals(0, level)) * PortableMath.RoughExp(exponent / (shape * shapeAbove));
            Vector<float> beyond = GammaOfNext(shapeAbove, variates.Normals(1, level));
            (beyond / (beyond + atLevel)).StoreUnsafe(ref above, level);
        }
    }

    /// <summary>Gamma variates of one more than the shape.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> GammaOfNext(Vector<float> shape, Vector<float> normal)
    {
        Vector<float> next = shape + Vector<float>.One, spread = new Vector<float>(1f / 3) / Vector.SquareRoot(next);
        Vector<float> root = Vector.MaxNative(Vector<float>.One + (spread * (normal - spread)), new(0.01f));
        return next * root * (root * root);
    }

    /// <summary>Multiplies the survivals up, four at a time on every processor, so that the rounding is the same on all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteCdf(ref float survivals, Span<double> cdf)
    {
        Vector128<float> before = Vector128<float>.One;
        for (int level = 0; level < cdf.Length; level += 4)
        {
            Vector128<float> survival = Vector128.LoadUnsafe(ref survivals, (uint)level);
            survival *= Vector128.Shuffle(survival, Vector128.Create(-1, 0, 1, 2)) | Vector128.Create(1f, 0, 0, 0);
            survival *= Vector128.Shuffle(survival, Vector128.Create(-1, -1, 0, 1)) | Vector128.Create(1f, 1, 0, 0);
            survival *= before;
            before = Vector128.Shuffle(survival, Vector128.Create(3));
            Vector128<float> atMost = Vector128<float>.One - survival;
            if (level + 4 <= cdf.Length)
            {
                Vector128.WidenLower(atMost).StoreUnsafe(ref cdf[level]);
                Vector128.WidenUpper(atMost).StoreUnsafe(ref cdf[level], 2);
                continue;
            }

            for (int lane = 0; level + lane < cdf.Length; lane++)
            {
                cdf[level + lane] = atMost[lane];
            }
        }
    }
}
