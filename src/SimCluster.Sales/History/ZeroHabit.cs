using System.Runtime.CompilerServices;

namespace SimCluster.Sales;

/// <summary>What some series' rows show of whether their export writes a row for a step without sales.</summary>
/// <param name="Rows">Records with stock on the shelf.</param>
/// <param name="Zeros">Those that sold nothing.</param>
/// <param name="Ones">Those that sold one unit or less, beside which zeros must be common too.</param>
/// <param name="Absent">Open steps without a row, between a series' first and last.</param>
internal readonly record struct ZeroHabit(long Rows, long Zeros, long Ones, long Absent)
{
    /// <summary>A till writes the odd zero too, where a return offsets a sale or a delivery is booked.</summary>
    public bool WritesZeros => Zeros > 0 && Absent <= Rows && (4 * Zeros >= Absent || (Ones > 0 && 2 * Zeros >= Ones));

    public bool OmitsZeros => !WritesZeros && Ones >= 3 && Absent >= 3;

    public bool HasProof => Zeros + Ones >= 10;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ZeroHabit Of(ReadOnlySpan<SalesRecord> records, LocationDays days)
    {
        (int rows, int zeros, int ones, int present) = (0, 0, 0, 0);
        foreach (SalesRecord record in records)
        {
            if (days.IsOpen(record.Step))
            {
                present++;
                rows += record.Stock > 0 ? 1 : 0;
                zeros += record is { Sales: 0, Stock: > 0 } ? 1 : 0;
                ones += record.Sales is > 0 and <= 1 ? 1 : 0;
            }
        }

        return records.IsEmpty ? default : new(rows, zeros, ones, days.OpenSteps(records[0].Step, records[^1].Step + 1) - present);
    }

    public ZeroHabit Plus(ZeroHabit other) => new(Rows + other.Rows, Zeros + other.Zeros, Ones + other.Ones, Absent + other.Absent);
}
