namespace SimCluster.Runs;

/// <summary>Formats 1 and 2 kept one set of sums for a curve's point, and others for a learner's standing.</summary>
internal static class OldTallies
{
    public static ClusterSums ReadSizes(BinaryReader reader) => ClusterSums.LoadClusters(reader, sum: null, sumOfSquares: 0);

    public static PointTally ReadPoint(BinaryReader reader)
    {
        (double count, double headline, double headlineSquared) = (reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
        var sums = new Tally
        {
            ProductLocations = count,
            Gap = reader.ReadDouble(),
            Cost = reader.ReadDouble(),
            AtOptimum = reader.ReadDouble(),
            EffectiveSampleSize = reader.ReadDouble(),
        };
        return new PointTally(sums, ClusterSums.LoadClusters(reader, headline, headlineSquared));
    }

    public static StandingTally ReadStanding(BinaryReader reader)
    {
        long episodesPlayed = reader.ReadInt64();
        var sums = new Tally
        {
            Regret = reader.ReadDouble(),
            AtOptimum = reader.ReadDouble(),
            Cost = reader.ReadDouble(),
            StockOuts = reader.ReadDouble(),
            Periods = reader.ReadDouble(),
            Demand = reader.ReadDouble(),
            Sales = reader.ReadDouble(),
            Ledger = Ledger.Unknown(),
            MeanStock = double.NaN,
        };
        var gaps = new LogHistogram();
        gaps.Load(reader);
        (sums.ProductLocations, sums.Gap, sums.LargestGap) = (gaps.Count, gaps.Sum, gaps.Largest);
        if (StoredBytes.FormatOf(reader) < 2)
        {
            return new StandingTally(sums, episodesPlayed, gaps, []);
        }

        List<WorstStanding> worst = StandingTally.LoadWorst(reader);
        reader.ReadValues(new Span<Ledger>(ref sums.Ledger));

        // The product-locations, the demand, the sales and the periods were stored a second time.
        reader.ReadValues<double>(stackalloc double[4]);
        (sums.Stocked, sums.MeanStock, sums.LargestRegret) = (reader.ReadDouble(), reader.ReadDouble(), worst.FirstOrDefault()?.Loss ?? 0);
        return new StandingTally(sums, episodesPlayed, gaps, worst);
    }
}
