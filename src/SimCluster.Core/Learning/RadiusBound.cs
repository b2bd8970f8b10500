using System.Numerics;
using System.Runtime.CompilerServices;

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

    /// <summary>A vector may reach past a record's stock, which is harmless: its bounds hold there too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Raise(
        CensoredHistory history, ReadOnlySpan<Observation> byRow, CdfTable model, (double Lowest, double Highest) deciding)
    {
        int maxStock = model.MaxStock;
        ref double values = ref model.Values[0];
        Vector<double> varianceFactor = new(_varianceFactor), offset = new(_offset);
        Vector<double> lowest = new(deciding.Lowest), highest = new(deciding.Highest);
        Vector<long> matters = Vector<long>.Zero;
        for (int row = 0; row < byRow.Length; row++)
        {
            int rowStart = row * maxStock, last = rowStart + Math.Min(byRow[row].Stock, maxStock) - 1;
            for (int index = rowStart + Math.Max(byRow[row].Sales, 0); index <= last; index += Lanes)
            {
                (Vector<double> revealing, Vector<double> atMost) = history.VectorsAt(index);
                Vector<double> weight = Vector<double>.One / Vector.MaxNative(revealing, Vector<double>.One);
                Vector<double> deviation = Vector.SquareRoot(atMost * (revealing - atMost) * varianceFactor * weight);
                Vector<double> bound = (atMost - (deviation + offset)) * weight, before = Vector.LoadUnsafe(ref values, (uint)index);
                Vector.MaxNative(bound, before).StoreUnsafe(ref values, (uint)index);

                Vector<double> mattersAbove =
                    Vector.ConditionalSelect(Vector.LessThan(before, highest), Vector.MaxNative(before, lowest), Vector<double>.One);
                Vector<double> wasZero = Vector.Equals<double>(before, Vector<double>.Zero);
                matters |= Vector.GreaterThan(bound, Vector.AndNot(mattersAbove, wasZero));

                // With lumpy demand, a run of levels may always have had the same counts. The solver needs only the first of such a run.
                if (index + Lanes > last || history.HasSameCounts(index, last))
                {
                    break;
                }
            }
        }

        return matters != Vector<long>.Zero;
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
