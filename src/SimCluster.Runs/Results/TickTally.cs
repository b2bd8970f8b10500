namespace SimCluster.Runs;

/// <summary>What some product-locations scored in one tick: each learner at each curve episode in it, and at its end.</summary>
internal sealed class TickTally
{
    public TickTally(int curveEpisodes, int learners)
        : this(
            [.. Enumerable.Range(0, curveEpisodes * learners).Select(_ => new PointTally())],
            [.. Enumerable.Range(0, learners).Select(_ => new StandingTally())],
            new ClusterSums())
    {
    }

    private TickTally(PointTally[] points, StandingTally[] standings, ClusterSums sizes) =>
        (Points, Standings, Sizes) = (points, standings, sizes);

    /// <summary>By curve episode, then by learner.</summary>
    public PointTally[] Points { get; }

    public StandingTally[] Standings { get; }

    /// <summary>How many of the product-locations each cluster holds.</summary>
    public ClusterSums Sizes { get; }

    public void Add(TickTally other)
    {
        for (int point = 0; point < Points.Length; point++)
        {
            Points[point].Add(other.Points[point]);
        }

        for (int learner = 0; learner < Standings.Length; learner++)
        {
            Standings[learner].Add(other.Standings[learner]);
        }

        Sizes.Add(other.Sizes);
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Points.Length);
        Array.ForEach(Points, point => point.Save(writer));
        writer.Write7BitEncodedInt(Standings.Length);
        Array.ForEach(Standings, standing => standing.Save(writer));
        Sizes.Save(writer);
    }

    public static TickTally Load(BinaryReader reader) => new(
        [.. Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ => PointTally.Load(reader))],
        [.. Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ => StandingTally.Load(reader))],
        StoredBytes.FormatOf(reader) < 3 ? OldTallies.ReadSizes(reader) : ClusterSums.Load(reader));
}
