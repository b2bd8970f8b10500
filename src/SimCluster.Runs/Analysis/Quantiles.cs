namespace SimCluster.Runs;

/// <summary>Exact quantiles by nearest rank, so that each is the value of a real product-location. NaNs are left out.</summary>
internal static class Quantiles
{
    /// <summary>More values than this are not sorted in memory.</summary>
    internal const int MostSorted = 1 << 18;

    private const int DigitBits = 8;
    private const ulong SignBit = 1UL << 63;

    public static double Median(FleetColumn column, Range places) => At(column, places, [50])[0];

    public static double[] At(FleetColumn column, Range places, int[] percents)
    {
        long count = places.End.Value - places.Start.Value - column.Count(places, double.NaN);
        long[] ranks = Array.ConvertAll(percents, percent => Math.Max(0, (((count * percent) + 99) / 100) - 1));
        return count == 0 ? Array.ConvertAll(percents, _ => double.NaN)
            : count <= MostSorted ? BySorting(column, places, ranks)
            : ByDigits(column, places, ranks);
    }

    private static double[] BySorting(FleetColumn column, Range places, long[] ranks)
    {
        List<double> values = [];
        foreach (Range part in FleetColumn.Parts(places))
        {
            values.AddRange(Array.FindAll(column[part].ToArray(), value => !double.IsNaN(value)));
        }

        values.Sort();
        return Array.ConvertAll(ranks, rank => values[(int)rank]);
    }

    /// <summary>Each pass counts the next digit of the values that start as a wanted one does, and so settles that digit of it.</summary>
    private static double[] ByDigits(FleetColumn column, Range places, long[] ranks)
    {
        ulong[] prefixes = new ulong[ranks.Length];
        for (int shift = 64 - DigitBits; shift >= 0; shift -= DigitBits)
        {
            Dictionary<ulong, int[]> counts = prefixes.Distinct().ToDictionary(prefix => prefix, _ => new int[1 << DigitBits]);
            foreach (Range part in FleetColumn.Parts(places))
            {
                foreach (double value in column[part])
                {
                    ulong digits = InOrder(value) >> shift;
                    if (!double.IsNaN(value) && counts.TryGetValue(digits >> DigitBits, out int[]? byDigit))
                    {
                        byDigit[(byte)digits]++;
                    }
                }
            }

            for (int wanted = 0; wanted < ranks.Length; wanted++)
            {
                (int[] byDigit, uint digit) = (counts[prefixes[wanted]], 0);
                while (ranks[wanted] >= byDigit[digit])
                {
                    ranks[wanted] -= byDigit[digit++];
                }

                prefixes[wanted] = (prefixes[wanted] << DigitBits) | digit;
            }
        }

        return Array.ConvertAll(prefixes, bits => BitConverter.UInt64BitsToDouble(bits >= SignBit ? bits ^ SignBit : ~bits));
    }

    /// <summary>Bits that sort as the numbers do.</summary>
    private static ulong InOrder(double value) =>
        BitConverter.DoubleToUInt64Bits(value) is var bits && bits < SignBit ? bits | SignBit : ~bits;
}
