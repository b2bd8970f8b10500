namespace SimCluster.Sales;

/// <summary>
/// Finds the steps on which a location with stock sold nothing at all, though it usually sells enough to make that unlikely.
/// </summary>
internal static class ClosedDays
{
    /// <summary>With Poisson demand of this mean, under 1% of open days have no sale.</summary>
    private const double LeastUsualSales = 5;

    public static void Apply(SalesSeries[] series, int stepCount, SalesReadOptions options, NoteBook notes)
    {
        long count = 0;
        double[] totals = new double[stepCount];
        Array.Fill(totals, double.NaN);
        foreach (IGrouping<string, int> location in Enumerable.Range(0, series.Length).GroupBy(index => series[index].Location))
        {
            HashSet<int> closed = Find(location.Select(index => series[index]), totals);
            count += closed.Count;
            foreach (int index in location.Where(_ => closed.Count > 0 && options.ClosedDays == KeepRule.NoRecord))
            {
                series[index] =
                    series[index] with { Records = series[index].Records.ToArray().Where(each => !closed.Contains(each.Step)).ToArray() };
            }
        }

        notes.Count("closed_days", count, "Dates on which a busy location sold nothing at all", options.ClosedDays == KeepRule.Keep
            ? $"They count as zero demand. If it was shut, give {options.Spell("closed_days", "no-record")}."
            : "They were left out.");
    }

    /// <summary>The totals are all NaN before and after. Reusing them saves clearing a whole timeline for each location.</summary>
    private static HashSet<int> Find(IEnumerable<SalesSeries> location, double[] totals)
    {
        List<int> steps = [];
        foreach (SalesSeries one in location)
        {
            foreach (SalesRecord record in one.Records.Span)
            {
                if (record.Stock > 0 && double.IsNaN(totals[record.Step]))
                {
                    steps.Add(record.Step);
                    totals[record.Step] = 0;
                }

                totals[record.Step] += record.Sales;
            }
        }

        bool isBusy = steps.Sum(step => totals[step]) >= LeastUsualSales * steps.Count;
        HashSet<int> closed = [.. steps.Where(step => isBusy && totals[step] == 0)];
        steps.ForEach(step => totals[step] = double.NaN);
        return closed;
    }
}
