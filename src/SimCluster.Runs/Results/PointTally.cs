namespace SimCluster.Runs;

/// <summary>The sums behind one learner's <see cref="CurvePoint"/>, for a shard or for several added in order.</summary>
internal sealed class PointTally
{
    private Sums _sums;
    private ClusterSums _headline = new();

    public void Add(ProductLocationKey key, in Reading reading, Figure exact)
    {
        double headline = Scoring.Read(exact, reading.Score);
        _sums.Count++;
        _sums.Headline += headline;
        _sums.HeadlineSquared += headline * headline;
        _sums.Gap += reading.Score.Gap;
        _sums.RealisedCost += reading.Score.RealisedCost;
        _sums.AtOptimum += reading.Score.AtOptimum;
        _sums.EffectiveSampleSize += reading.EffectiveSampleSize;
        _headline.Add(key, headline);
    }

    public void Add(PointTally other)
    {
        _sums.Count += other._sums.Count;
        _sums.Headline += other._sums.Headline;
        _sums.HeadlineSquared += other._sums.HeadlineSquared;
        _sums.Gap += other._sums.Gap;
        _sums.RealisedCost += other._sums.RealisedCost;
        _sums.AtOptimum += other._sums.AtOptimum;
        _sums.EffectiveSampleSize += other._sums.EffectiveSampleSize;
        _headline.Add(other._headline);
    }

    /// <summary><paramref name="sizes"/> holds a 1 for each product-location that was added here.</summary>
    public CurvePoint ToPoint(int cell, int group, int learner, int episode, ClusterSums sizes)
    {
        double count = _sums.Count;
        Interval headline = _headline.Mean(sizes, count, _sums.Headline, _sums.HeadlineSquared);
        return new CurvePoint(
            cell, group, learner, episode, headline,
            _sums.Gap / count, _sums.RealisedCost / count, _sums.AtOptimum / count, _sums.EffectiveSampleSize / count);
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues([_sums]);
        _headline.Save(writer);
    }

    public static PointTally Load(BinaryReader reader)
    {
        var tally = new PointTally();
        reader.ReadValues(new Span<Sums>(ref tally._sums));
        tally._headline = ClusterSums.Load(reader);
        return tally;
    }

    /// <summary>Checkpoints store these fields in this order.</summary>
    internal struct Sums
    {
        public double Count, Headline, HeadlineSquared, Gap, RealisedCost, AtOptimum, EffectiveSampleSize;
    }
}
