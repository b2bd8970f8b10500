namespace SimCluster.Sales;

/// <summary>Adds days up to weeks or months, or weeks to months. A step that lacks some of its days counts for those that it has.</summary>
internal sealed class LongerSteps
{
    /// <summary>A series' own weekdays outweigh its location's once it has sold about this much on each.</summary>
    private const double SalesOfOwnPattern = 20;

    private readonly int _week, _shortStepCount;

    /// <summary>The first short step of each long one, and of the one after the last. It may lie outside the file.</summary>
    private readonly int[] _starts;

    public LongerSteps(Timeline shorter, Timeline longer, int shortStepCount)
    {
        (_week, _shortStepCount) = (shorter.Cadence.Week, shortStepCount);
        _starts = [.. Enumerable.Range(0, longer.StepCount + 1).Select(step => shorter.FirstStepFrom(longer.FirstDayOf(step)))];
    }

    public int StepCount => StepOf(_shortStepCount - 1) + 1;

    public int StepOf(int shortStep) => Array.BinarySearch(_starts, shortStep) is var found && found < 0 ? ~found - 1 : found;

    /// <summary>A week or month is shut only if all of it is.</summary>
    public ShutDays ShutDaysOf(ShutDays days) => days == ShutDays.Never ? days : new ShutDays(
        Enumerable.Range(0, _starts.Length - 1).Where(step => ShortStepsOf(step).All(days.Contains)).ToDictionary(step => step, _ => true),
        [false], 0);

    /// <summary>A location's mean sales on each weekday. One on which it is mostly shut counts for next to nothing.</summary>
    public double[] WeekdaysOf(LocationTotals totals, LocationDays days)
    {
        double[] weekdays = [.. Enumerable.Range(0, _week).Select(MeanOf)];
        double usual = weekdays.Where(mean => mean >= 0).DefaultIfEmpty().Average();
        return [.. weekdays.Select(mean => usual == 0 || double.IsNaN(mean) ? 1 : mean / usual)];

        double MeanOf(int weekday)
        {
            (double sales, int open, int shut) = (0, 0, 0);
            for (int step = weekday; step < _shortStepCount; step += _week)
            {
                bool counts = days.IsOpen(step) && totals.Sold[step] >= 0;
                (sales, open) = counts ? (sales + totals.Sold[step], open + 1) : (sales, open);
                shut += days.IsShut(step) ? 1 : 0;
            }

            // A quiet location's weekdays differ mostly by chance, so each is drawn towards the usual day.
            double prior = SalesOfOwnPattern / 4, usualDay = totals.UsualSales * totals.SellingSteps / days.OpenSteps(0, _shortStepCount);
            return days.ShutDays.Contains(weekday + (_week * (_starts[^1] + 1))) || (shut > 0 && open == 0) ? 0
                : (sales + prior) / (open + (prior / usualDay));
        }
    }

    /// <summary>The long steps take the place of the short ones, at the start of <paramref name="records"/>.</summary>
    public Span<SalesRecord> AddUp(Span<SalesRecord> records, double[] locationWeekdays)
    {
        double[] weights = OwnWeekdays(records, locationWeekdays);
        bool isWhole = ShortSteps.IsWhole(records);
        int count = 0;
        for (int at = 0; at < records.Length;)
        {
            (int step, decimal sales, double left, double covered) = (StepOf(records[at].Step), 0, double.PositiveInfinity, 0);
            for (; at < records.Length && records[at].Step < _starts[step + 1]; at++)
            {
                sales += (decimal)records[at].Sales;
                left = Math.Min(left, records[at].Stock - records[at].Sales);
                covered += weights[records[at].Step % _week];
            }

            double share = covered / ShortStepsOf(step).Sum(day => weights[((day % _week) + _week) % _week]);
            if (share > 0)
            {
                records[count++] = ShortSteps.Scaled(new SalesRecord(step, (double)sales, (double)sales + left), share, isWhole);
            }
        }

        return records[..count];
    }

    private IEnumerable<int> ShortStepsOf(int step) => Enumerable.Range(_starts[step], _starts[step + 1] - _starts[step]);

    private double[] OwnWeekdays(ReadOnlySpan<SalesRecord> records, double[] ofLocation)
    {
        (double[] sales, double[] expected) = (new double[_week], new double[_week]);
        foreach (SalesRecord record in records)
        {
            sales[record.Step % _week] += record.Sales;
            expected[record.Step % _week] += record.Stock > 0 ? ofLocation[record.Step % _week] : 0;
        }

        double level = sales.Sum() / Math.Max(expected.Sum(), 1e-9);
        return [.. ofLocation.Select((usual, day) =>
            usual * (sales[day] + SalesOfOwnPattern) / ((level * expected[day]) + SalesOfOwnPattern))];
    }
}
