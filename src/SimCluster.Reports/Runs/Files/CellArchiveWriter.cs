namespace SimCluster.Reports;

/// <summary>Writes a sweep's <see cref="CellArchive"/>. Of cells that are alike, it keeps the first.</summary>
internal sealed class CellArchiveWriter(RunPlan plan, string folder) : IDisposable
{
    private readonly BinaryWriter _file = Open(Path.Combine(folder, CellArchive.FileName));
    private readonly Dictionary<string, int> _firstCells = [];

    public static BinaryWriter Open(string path) => new(new BufferedStream(OutputFile.Create(path), 1 << 16));

    public void Add(ShardPlan shard, IReadOnlyList<ProductLocationResult> results) =>
        Write(shard.Cell, holdsCurves: false, writer => results.ToList().ForEach(writer.WriteResult));

    public void Finish(RunCurves curves)
    {
        foreach (CellPlan cell in plan.Cells)
        {
            Write(cell, holdsCurves: true, writer => Array.ForEach(curves.PointsOf(cell), writer.WritePoint));
        }

        Dispose();
    }

    public void Dispose() => _file.Dispose();

    private void Write(CellPlan cell, bool holdsCurves, Action<BinaryWriter> pack)
    {
        // The fingerprint of an aborted run's cell stands for episodes that it did not play.
        if (plan.Stored.Cells[cell.Index] is { Fingerprint: { } fingerprint } stored && stored.Episodes == cell.Episodes
            && (_firstCells.TryAdd(fingerprint, cell.Index) || _firstCells[fingerprint] == cell.Index))
        {
            CellArchive.Write(_file, fingerprint, holdsCurves, StoredBytes.Pack(pack));
        }
    }
}
