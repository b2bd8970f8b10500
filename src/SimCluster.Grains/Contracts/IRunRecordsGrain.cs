namespace SimCluster.Grains;

/// <summary>Reads a run's stored records for a client, a bounded page at a time, so that none passes through the clock.</summary>
[Alias("run-records")]
internal interface IRunRecordsGrain : IGrainWithStringKey
{
    [Alias("Plan")]
    [return: Immutable]
    Task<byte[]> Plan();

    [Alias("ResultsOf")]
    [return: Immutable]
    Task<byte[]> ResultsOf(int shard);

    [Alias("TrajectoriesOf")]
    [return: Immutable]
    Task<byte[]> TrajectoriesOf(int shard);

    [Alias("InputOf")]
    [return: Immutable]
    Task<byte[]> InputOf(int shard);

    /// <summary>Curve points from where the last page ended, up to a segment. With <paramref name="cells"/>, only theirs.</summary>
    [Alias("Curves")]
    Task<CurvePage> Curves(int segment, int skipped, int endSegment, [Immutable] int[]? cells);
}

/// <summary>Packed curve points, and where the next page starts: at this segment, after so many of its points.</summary>
[GenerateSerializer, Immutable, Alias("curve-page")]
internal sealed record CurvePage([property: Id(0)] byte[] Points, [property: Id(1)] int Segment, [property: Id(2)] int Skipped);
