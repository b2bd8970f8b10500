using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core.Learning;

/// <summary>
/// Our own bound: the furthest chance q with n KL(estimate, q) at most ln(2 sqrt(n) estimates / delta). It holds after every record
/// at once, so it needs no number of episodes. docs/paper.md gives the argument.
/// </summary>
/// <param name="estimates">How many chances are estimated: one for each level of each row.</param>
/// <param name="delta">The chance that any of their bounds ever fails.</param>
internal sealed class TightBound(double estimates, double delta) : ConfidenceBound
{
    /// <summary>For each set of lanes, written as bits, those lanes in order.</summary>
    private static readonly Vector<int>[] s_lanesOf = [.. Enumerable.Range(0, 1 << Lanes).Select(bits => new Vector<int>(
        Enumerable.Range(0, Vector<int>.Count).OrderByDescending(lane => (bits >> lane) & 1).ToArray()))];

    private static readonly Vector<long> s_bitOfLane = new(Enumerable.Range(0, Lanes).Select(lane => 1L << lane).ToArray());

    private readonly double _constant = PortableMath.Log(new(Math.Min(2 * estimates / delta, double.MaxValue)))[0];
    private CoinTable? _table;

    /// <summary>One record lifts a bound off zero, so the least demand is soon low, and leftovers nearly always matter.</summary>
    public override bool NeedsCeiling => true;

    private static int Lanes => Vector<double>.Count;

    public override void Upper(CensoredHistory history, CdfTable model) => Fill(history, model, isUpper: true);

    public override void Lower(CensoredHistory history, CdfTable model) => Fill(history, model, isUpper: false);

    /// <summary>Small counts are looked up. With large ones few bounds rise, so a cheap test picks those that are worked out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Raise(CensoredHistory history, Span<Stretch> shown, CdfTable model, (double Lowest, double Highest) deciding)
    {
        CoinTable table = _table ??= CoinTable.For(_constant);
        var batch = BoundBatch.For(model);
        (int pieces, bool matters) = (0, false);
        foreach (Stretch stretch in shown)
        {
            // No level of a stretch has more records than its first.
            (int first, int last) = ((int)stretch.First, (int)stretch.Last);
            if (history.CountsAt(first).Revealing > table.MostTosses)
            {
                pieces = AddPieces(history, first, last, batch, pieces);
            }
            else
            {
                matters |= LookUp(history, table, model.Values, first, last, deciding);
            }
        }

        int count = pieces == 0 ? 0 : FindCandidates(history, model.Values, batch, pieces);
        return count == 0 ? matters : matters | WorkOut(history, batch, count, model.Values, deciding);
    }

    public override bool MarginOutweighs(int atMost, int revealing) =>
        1 - LowerOf(revealing - atMost, revealing) > 2.0 * atMost / Math.Max(revealing, 1);

    /// <summary>The lower bound for one pair of counts.</summary>
    public double LowerOf(int atMost, int revealing)
    {
        if (atMost == 0)
        {
            return 0;
        }

        Span<double> hits = stackalloc double[1 + Lanes], tosses = stackalloc double[1 + Lanes], bounds = stackalloc double[1 + Lanes];
        (hits[0], tosses[0]) = (atMost, revealing);
        CoinBounds.Lower(hits, tosses, 1, _constant, bounds);
        return bounds[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Lift(ref double value, double bound, (double Lowest, double Highest) deciding)
    {
        double before = value;
        value = double.MaxNative(bound, before);
        return (bound > before) & ((before <= 0) | ((bound > deciding.Lowest) & (before < deciding.Highest)));
    }

    /// <summary>Of a last run of levels with the same counts, the solver needs only the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool LookUp(CensoredHistory history, CoinTable table, double[] values, int first, int last, (double, double) deciding)
    {
        (int lastRevealing, int lastAtMost) = history.CountsAt(last);
        bool matters = false;
        for (int index = first; ; index++)
        {
            (int revealing, int atMost) = history.CountsAt(index);
            matters |= Lift(ref values[index], table.Lower(atMost, revealing), deciding);
            if (((revealing ^ lastRevealing) | (atMost ^ lastAtMost)) == 0)
            {
                return matters;
            }
        }
    }

    /// <summary>
    /// Cuts a range of indices into pieces of one vector, and returns the new number of pieces. Here and in the next step, writing
    /// always and counting sometimes avoids branches that cannot be predicted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AddPieces(CensoredHistory history, int first, int last, BoundBatch batch, int pieces)
    {
        int length = last - first + 1;
        if (length > 2 * Lanes && history.Read().AreSame(first, last))
        {
            (last, length) = (first, 1);
        }

        int added = (int)((uint)(length + Lanes - 1) / (uint)Lanes), written = 0;
        do
        {
            Vector.CreateSequence(first + (written * Lanes), Lanes).CopyTo(batch.Starts, pieces + written);
            new Vector<int>(last).CopyTo(batch.Lasts, pieces + written);
            written += Vector<int>.Count;
        }
        while (written < added);
        return pieces + added;
    }

    /// <summary>Lists the indices at which the model may rise, and returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindCandidates(CensoredHistory history, double[] values, BoundBatch batch, int pieces)
    {
        (int[] starts, int[] lasts, int[] indices, double constant) = (batch.Starts, batch.Lasts, batch.Indices, _constant);
        (Vector<int>[] lanesOf, Vector<long> bitOfLane, int count) = (s_lanesOf, s_bitOfLane, 0);
        for (int piece = 0; piece < pieces; piece++)
        {
            int index = starts[piece];
            (Vector<double> revealing, Vector<double> atMost) = history.Read().VectorsAt(index);
            Vector<long> mayRise = CoinBounds.MayExceed(atMost, revealing, constant, Vector.LoadUnsafe(ref values[0], (uint)index));
            uint lanes = (uint)Vector.Sum(mayRise & bitOfLane & Vector.LessThanOrEqual(Vector<long>.Indices, new(lasts[piece] - index)));
            (lanesOf[lanes] + new Vector<int>(index)).CopyTo(indices, count);
            count += BitOperations.PopCount(lanes);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool WorkOut(CensoredHistory history, BoundBatch batch, int count, double[] values, (double, double) deciding)
    {
        (int[] indices, double[] hits, double[] tosses, double[] bounds) = (batch.Indices, batch.Hits, batch.Tosses, batch.Bounds);
        for (int i = 0; i < count; i++)
        {
            (tosses[i], hits[i]) = history.CountsAt(indices[i]);
        }

        CoinBounds.Lower(hits, tosses, count, _constant, bounds);
        bool matters = false;
        for (int i = 0; i < count; i++)
        {
            matters |= Lift(ref values[indices[i]], bounds[i], deciding);
        }

        return matters;
    }

    /// <summary>An upper bound on the chance of a hit is 1 less a lower bound on the chance of a miss.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(CensoredHistory history, CdfTable model, bool isUpper)
    {
        var batch = BoundBatch.For(model);
        (int[] places, double[] hits, double[] tosses, double[] bounds) = (batch.Indices, batch.Hits, batch.Tosses, batch.Bounds);
        int count = 0, size = model.Rows * model.MaxStock;
        for (int index = 0; index < size; index++)
        {
            (int revealing, int atMost) = history.CountsAt(index);
            int seen = isUpper ? revealing - atMost : atMost;
            if (seen > 0 && (index == 0 || !history.Read().AreSame(index - 1, index)))
            {
                (hits[count], tosses[count]) = (seen, revealing);
                count++;
            }

            places[index] = seen > 0 ? count - 1 : -1;
        }

        CoinBounds.Lower(hits, tosses, count, _constant, bounds);
        for (int index = 0; index < size; index++)
        {
            double bound = places[index] < 0 ? 0 : bounds[places[index]];
            model.Values[index] = isUpper ? 1 - bound : bound;
        }
    }
}
