namespace SimCluster.Fitting;

/// <summary>The demand to expect in one step, in the user's units: its mean, and what it stays within 1, 5 and 9 times in 10.</summary>
internal readonly record struct Outlook(double Mean, double Low, double Median, double High)
{
    public const int MostSteps = 730;

    /// <summary>For the steps from the first on. They are blank if the player has no record to go by.</summary>
    public static Outlook[] Of(SeriesPlayer player, int periods, int first, int count)
    {
        if (!player.HasRecords)
        {
            return [.. Enumerable.Repeat(new Outlook(double.NaN, double.NaN, double.NaN, double.NaN), count)];
        }

        (int episode, int period) = Math.DivRem(first, periods);
        using var buffer = ModelBuffer.Rent();
        CdfTable model = player.Planning!.Predict(
            new ModelRequest(episode, Explores: false) { IsByPeriod = true, Episodes = (period + count + periods - 1) / periods }, buffer);
        return [.. Enumerable.Range(period, count).Select(row => Of(model.Row(row % model.Rows), player.Grid))];
    }

    private static Outlook Of(ReadOnlySpan<double> cdf, StockGrid grid)
    {
        (double mean, int low, int median, int high) = (0, 0, 0, 0);
        foreach (double atMost in cdf)
        {
            mean += 1 - atMost;
            (low, median, high) = (low + (atMost < 0.1 ? 1 : 0), median + (atMost < 0.5 ? 1 : 0), high + (atMost < 0.9 ? 1 : 0));
        }

        return new Outlook(Math.Round(grid.InUnits(mean), 4), grid.InUnits(low), grid.InUnits(median), grid.InUnits(high));
    }
}
