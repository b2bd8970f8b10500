namespace SimCluster.Runs;

/// <summary>One learner's tally at a <see cref="CurvePoint"/>, with what the interval of the curve's own figure needs.</summary>
internal sealed class PointTally(Tally sums, ClusterSums headline)
{
    private readonly ClusterSums _headline = headline;
    private Tally _sums = sums;

    public PointTally()
        : this(default, new ClusterSums())
    {
    }

    public void Add(ProductLocationKey key, in Reading reading, double step, Figure exact)
    {
        _sums.Add(reading.Score, step);
        _sums.EffectiveSampleSize += reading.EffectiveSampleSize;
        _headline.Add(key, Scoring.Read(exact, reading.Score));
    }

    public void Add(PointTally other)
    {
        _sums.Add(other._sums);
        _headline.Add(other._headline);
    }

    /// <summary><paramref name="sizes"/> holds a 1 for each product-location that was added here.</summary>
    public CurvePoint ToPoint(int cell, int group, int learner, int episode, ClusterSums sizes)
    {
        double count = _sums.ProductLocations;
        return new CurvePoint(
            cell, group, learner, episode, _headline.Estimate(sizes).Interval,
            _sums.Gap / count, _sums.Cost / count, _sums.AtOptimum / count, _sums.EffectiveSampleSize / count);
    }

    public void Save(BinaryWriter writer)
    {
        _sums.Save(writer);
        _headline.Save(writer);
    }

    public static PointTally Load(BinaryReader reader) =>
        StoredBytes.FormatOf(reader) < 3 ? OldTallies.ReadPoint(reader) : new(Tally.Load(reader), ClusterSums.Load(reader));
}
