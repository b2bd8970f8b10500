namespace SimCluster.Runs;

/// <summary>Exact quantiles by nearest rank, so that each is the value of a real product-location. NaNs are left out.</summary>
internal static class Quantiles
{
    public static double Median(FleetColumn column, Range places) => At(column, places, [50])[0];

    public static double[] At(FleetColumn column, Range places, int[] percents)
    {
        List<double> values = new(places.End.Value - places.Start.Value);
        foreach (Range part in FleetColumn.Parts(places))
        {
            values.AddRange(column[part]);
        }

        values.RemoveAll(double.IsNaN);
        values.Sort();
        return Array.ConvertAll(percents, percent =>
            values.Count == 0 ? double.NaN : values[(int)Math.Max(0, ((((long)values.Count * percent) + 99) / 100) - 1)]);
    }
}
