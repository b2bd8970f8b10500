using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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
        ref Stretch first = ref MemoryMarshal.GetReference(shown);
        var terms = new Terms(_varianceFactor, _offset, deciding.Lowest, deciding.Highest);
        (Vector<double> matters, Vector512<double> mattersInEights) = (default, default);

        // While levels only fall, every record reveals all levels below the stock, so one division serves them all.
        uint most = history.MostRevealing;
        double usual = (double)most + repeats, usualWeight = 1 / usual;

        // How many vectors a row needs is a matter of chance, and a loop for each row would cost the processor a wrong guess in most.
        // So each pass takes one vector from every row that needs another.
        for (nuint count = (uint)shown.Length, kept = 0; count > 0; (count, kept) = (kept, 0))
        {
            for (nuint place = 0; place < count; place++)
            {
                (nint index, nint last) = Unsafe.Add(ref first, place);
                ref double bounds = ref Unsafe.Add(ref values, index);
                nint next = index;
                if (CountCursor.ReadsEight)
                {
                    (Vector512<double> revealing, Vector512<double> weight) = (Vector512.Create(usual), Vector512.Create(usualWeight));
                    if (counts.RevealingAt(last) != most)
                    {
                        revealing = counts.EightRevealing(index) + Vector512.Create((double)repeats);
                        weight = Vector512<double>.One / Vector512.MaxNative(revealing, Vector512<double>.One);
                    }

                    Vector512<double> rise = terms.RaiseEight(ref bounds, revealing, weight, counts.EightAtMost(index));
                    (mattersInEights, next) = (Vector512.MaxNative(mattersInEights, rise), next + 8);
                }
                else
                {
                    (Vector<double> revealing, Vector<double> atMost) = counts.VectorsAt(index);
                    Vector<double> rise = terms.Raise(ref bounds, revealing + new Vector<double>(repeats), atMost);
                    (matters, next) = (Vector.MaxNative(matters, rise), next + Lanes);
                }

                // With lumpy demand, a run of levels may always have had the same counts. The solver needs only the first of such a run.
                Unsafe.Add(ref first, kept) = new(next, last);
                kept += Unsafe.BitCast<bool, byte>((next <= last) & !counts.AreSame(index, last));
            }
        }

        return Vector.GreaterThanAny(matters, default) || (CountCursor.ReadsEight && Vector512.GreaterThanAny(mattersInEights, default));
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

    /// <summary>Both methods give a positive lane where a rise matters: some of it is in the deciding range, or it starts at 0.</summary>
    private readonly record struct Terms(double VarianceFactor, double Offset, double Lowest, double Highest)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Raise(ref double bounds, Vector<double> revealing, Vector<double> atMost)
        {
            Vector<double> weight = Vector<double>.One / Vector.MaxNative(revealing, Vector<double>.One);
            Vector<double> deviation = Vector.SquareRoot(atMost * (revealing - atMost) * VarianceFactor * weight);
            Vector<double> bound = (atMost - (deviation + Vector.Create(Offset))) * weight, before = Vector.LoadUnsafe(ref bounds);
            Vector.MaxNative(bound, before).StoreUnsafe(ref bounds);
            Vector<double> within = Vector.MinNative(bound, Vector.Create(Highest)) - Vector.MaxNative(before, Vector.Create(Lowest));
            return Vector.MaxNative(within, bound & Vector.Equals<double>(before, default));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector512<double> RaiseEight(
            ref double bounds, Vector512<double> revealing, Vector512<double> weight, Vector512<double> atMost)
        {
            Vector512<double> deviation = Vector512.Sqrt(atMost * (revealing - atMost) * VarianceFactor * weight);
            Vector512<double> bound = (atMost - (deviation + Vector512.Create(Offset))) * weight, before = Vector512.LoadUnsafe(ref bounds);
            Vector512.MaxNative(bound, before).StoreUnsafe(ref bounds);
            Vector512<double> top = Vector512.MinNative(bound, Vector512.Create(Highest));
            Vector512<double> within = top - Vector512.MaxNative(before, Vector512.Create(Lowest));
            return Vector512.ConditionalSelect(Vector512.Equals(before, default), bound, within);
        }
    }
}
