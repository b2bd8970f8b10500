using Orleans.Concurrency;

namespace SimCluster.Grains;

[GrainType("run-records"), StatelessWorker]
internal sealed class RunRecordsGrain(RunStore store) : Grain, IRunRecordsGrain
{
    /// <summary>This is about 7 MB. Orleans drops a message of over 100 MiB, and tells nobody.</summary>
    internal const int MostPointsInAPage = 100_000;

    private string Run => this.GetPrimaryKeyString();

    public async Task<byte[]> Plan() => (await Read(RecordKey.Plan(Run))).Bytes.ToArray();

    public async Task<byte[]> ResultsOf(int shard) =>
        (await Read(RecordKey.Results(Run, shard))).Upgraded(ResultCodec.ReadResult, ResultCodec.WriteResult);

    public async Task<byte[]> TrajectoriesOf(int shard) => (await Read(RecordKey.Trajectories(Run, shard))).Bytes.ToArray();

    public async Task<byte[]> InputOf(int shard) => (await Read(RecordKey.Input(Run, shard))).Bytes.ToArray();

    public async Task<CurvePage> Curves(int segment, int skipped, int endSegment, int[]? cells)
    {
        List<CurvePoint> page = [];
        for (int read = 0; segment < endSegment && read < MostPointsInAPage / 2;)
        {
            List<CurvePoint> stored = (await Read(RecordKey.Curves(Run, segment))).ReadAll(ResultCodec.ReadPoint);
            int taken = Math.Min(stored.Count - skipped, MostPointsInAPage - read);
            page.AddRange(stored.Skip(skipped).Take(taken).Where(point => cells?.Contains(point.Cell) != false));
            read += taken;
            (segment, skipped) = skipped + taken == stored.Count ? (segment + 1, 0) : (segment, skipped + taken);
        }

        return new CurvePage(StoredBytes.Pack(writer => page.ForEach(writer.WritePoint)), segment, skipped);
    }

    private async Task<StoredBytes> Read(RecordKey key) => (await store.Read(key)).Open();
}
