namespace SimCluster.Sales;

/// <summary>
/// Finds weeks and months that came already added up, but from only some of their days: the stubs at the turn of a year, and a first or
/// last step that the export cut. Calendars cut a year in several ways, and days are not alike, so the share is taken from the sales.
/// </summary>
internal static class ShortSteps
{
    private const int StepsCompared = 8;

    /// <summary>Beyond these mean sales a series counts no more, so that one large seller cannot speak for the file.</summary>
    private const double FullVoice = 10;

    /// <summary>A lone series' last step may as well be the start of a real fall.</summary>
    private const int FewestSeriesOfCutExport = 4;

    public static void Scale(JudgedSeries[] series, int stepCount, Timeline timeline, RuleCounts counts, Spill spill)
    {
        HashSet<int> stubs = [.. timeline.YearEndSteps.Where(step => step < stepCount)];
        bool mayBeCut = timeline.Cadence.StepsPerYear < 100 && series.Length >= FewestSeriesOfCutExport;
        HashSet<int> suspects = [.. stubs, .. mayBeCut ? new[] { 0, stepCount - 1 } : []];
        foreach (int step in suspects.Order())
        {
            (double share, double spread) = ShareOf(step, series, stepCount, suspects);
            bool isShort = stubs.Contains(step) ? share < Math.Min(0.8, 1 - (3 * spread))
                : share < Math.Min(0.65, 1 - (5 * spread)) && !IsLowEachYear(step);
            for (int index = 0; isShort && share > 0 && index < series.Length; index++)
            {
                SalesRecord[] records = series[index].Records.ToArray();
                if (IndexOf(records, step) is >= 0 and int at)
                {
                    records[at] = Scaled(records[at], share, IsWhole(records));
                    series[index] = series[index] with { Records = KeptRecords.Pack(records, spill) };
                    counts.ShortSteps++;
                }
            }
        }

        bool IsLowEachYear(int step) => timeline.Cadence.Year is { } year
            && ShareOf(step == 0 ? year : step - year, series, step == 0 ? stepCount : stepCount - year, suspects).Share < 0.8;
    }

    /// <summary>The record of a whole step at the same pace. What had sold out still has, and what had not, has not.</summary>
    public static SalesRecord Scaled(SalesRecord record, double share, bool isWhole)
    {
        if (share > 1 - 1e-9)
        {
            return record;
        }

        double sales = Math.Round(record.Sales / share, isWhole ? 0 : 6), stock = Math.Round(record.Stock / share, isWhole ? 0 : 6);
        double least = sales + (record.Stock - record.Sales);
        return new SalesRecord(record.Step, sales, record.SoldOut ? sales : Math.Max(stock, least)) { Share = (float)share };
    }

    public static bool IsWhole(ReadOnlySpan<SalesRecord> records)
    {
        foreach (SalesRecord record in records)
        {
            if (!double.IsInteger(record.Sales))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A step's sales against those of the nearest steps, and how much those vary. NaN if unknown.</summary>
    private static (double Share, double Spread) ShareOf(int step, JudgedSeries[] series, int stepCount, HashSet<int> suspects)
    {
        int[] steps =
        [
            .. Enumerable.Range(step - StepsCompared - 1, (2 * StepsCompared) + 3)
                .Where(near => near >= 0 && near < stepCount && near != step && !suspects.Contains(near))
                .OrderBy(near => Math.Abs(near - step)).Take(StepsCompared).Prepend(step),
        ];
        (double[] found, double[] usual, double[] sales) = (new double[steps.Length], new double[steps.Length], new double[steps.Length]);
        foreach (ReadOnlyMemory<SalesRecord> records in series.Select(one => one.Records.Load()))
        {
            (double sum, int count) = (0, 0);
            for (int i = 0; i < steps.Length; i++)
            {
                sales[i] = IndexOf(records.Span, steps[i]) is >= 0 and int at && records.Span[at].Stock > 0 ? records.Span[at].Sales : -1;
                (sum, count) = i > 0 && sales[i] >= 0 ? (sum + sales[i], count + 1) : (sum, count);
            }

            for (int i = 0; i < steps.Length && sum > 0; i++)
            {
                double mean = sum / count, voice = sales[i] < 0 ? 0 : Math.Min(mean, FullVoice);
                (found[i], usual[i]) = (found[i] + (voice * sales[i] / mean), usual[i] + voice);
            }
        }

        double[] others = [.. found.Zip(usual, (one, all) => one / all).Skip(1).Where(double.IsFinite)];
        return others.Length < StepsCompared / 2
            ? (double.NaN, double.NaN)
            : (found[0] / usual[0], Math.Sqrt(others.Sum(share => (share - 1) * (share - 1)) / (others.Length - 1)));
    }

    private static int IndexOf(ReadOnlySpan<SalesRecord> records, int step) => records.BinarySearch(new AtStep(step));

    private readonly record struct AtStep(int Step) : IComparable<SalesRecord>
    {
        public int CompareTo(SalesRecord other) => Step.CompareTo(other.Step);
    }
}
