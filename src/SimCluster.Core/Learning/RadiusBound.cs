using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimCluster.Core.Learning;

/// <summary>The paper's biased estimates (section 5.1): the filtered estimate plus or minus a radius.</summary>
internal sealed class RadiusBound : ConfidenceBound
{
    // The radius times n is sqrt(_varianceFactor n F (1 - F)) + _offset.
    private readonly double _varianceFactor, _offset;

    public RadiusBound(Confidence constants, double events, double delta)
    {
        double logTerm = Math.Log(Math.Min(events / delta, double.MaxValue));
        (_varianceFactor, _offset) = (constants.C1 * constants.C1 * logTerm, constants.C2 * logTerm);
    }

    private static int Lanes => Vector<double>.Count;

    public override void Upper(CensoredHistory history, CdfTable model) => Fill(history, +1, model);

    public override void Lower(CensoredHistory history, CdfTable model) => Fill(history, -1, model);

    /// <summary>Testing first whether a bound can rise would spare most divisions and roots, but measures slower than doing them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Raise(CensoredHistory history, Span<Stretch> shown, CdfTable model, (double Lowest, double Highest) deciding)
    {
        // A vector may reach past a record's stock. Its revealing counts may be overstated there, which only lowers a bound that had no
        // cause to rise.
        CountCursor counts = history.ReadAfterEpisode(out uint repeats);
        ref double values = ref MemoryMarshal.GetArrayDataReference(model.Values);
        Vector<double> lacking = new(repeats), varianceFactor = new(_varianceFactor), offset = new(_offset);
        Vector<double> lowest = new(deciding.Lowest), highest = new(deciding.Highest), matters = Vector<double>.Zero;
        ref Stretch first = ref MemoryMarshal.GetReference(shown);

        // How many vectors a row needs is a matter of chance, and a loop for each row would cost the processor a wrong guess in most.
        // So each pass takes one vector from every row that needs another.
        for (nuint count = (uint)shown.Length, kept = 0; count > 0; (count, kept) = (kept, 0))
        {
            for (nuint place = 0; place < count; place++)
            {
                (nint index, nint last) = Unsafe.Add(ref first, place);
                (Vector<double> revealing, Vector<double> atMost) = counts.VectorsAt(index);
                revealing += lacking;
                Vector<double> weight = Vector<double>.One / Vector.MaxNative(revealing, Vector<double>.One);
                Vector<double> deviation = Vector.SquareRoot(atMost * (revealing - atMost) * varianceFactor * weight);
                Vector<double> bound = (atMost - (deviation + offset)) * weight, before = Vector.LoadUnsafe(ref values, (nuint)index);
                Vector.MaxNative(bound, before).StoreUnsafe(ref values, (nuint)index);

                // A rise matters if some of it lies in the deciding range, or if it starts from zero.
                Vector<double> within = Vector.MinNative(bound, highest) - Vector.MaxNative(before, lowest);
                matters = Vector.MaxNative(matters, Vector.MaxNative(within, bound & Vector.Equals<double>(before, default)));

                // With lumpy demand, a run of levels may always have had the same counts. The solver needs only the first of such a run.
                Unsafe.Add(ref first, kept) = new(index + Lanes, last);
                kept += Unsafe.BitCast<bool, byte>((index + Lanes <= last) & !counts.AreSame(index, last));
            }
        }

        return Vector.GreaterThanAny(matters, default);
    }

    public override bool MarginOutweighs(int atMost, int revealing) =>
        Math.Sqrt((double)atMost * (revealing - atMost) * _varianceFactor / revealing) + _offset > atMost;

    private void Fill(CensoredHistory history, int sign, CdfTable model)
    {
        for (int row = 0; row < model.Rows; row++)
        {
            Span<double> cdf = model.Row(row);
            for (int level = 0; level < cdf.Length; level++)
            {
                double revealing = history.Revealing(row, level), atMost = history.AtMost(row, level), weight = 1 / revealing;
                double deviation = Math.Sqrt(atMost * (revealing - atMost) * _varianceFactor * weight);
                double bound = (atMost + (sign * (deviation + _offset))) * weight;
                cdf[level] = Math.Clamp(revealing == 0 ? sign : bound, 0, 1);
            }
        }
    }
}
