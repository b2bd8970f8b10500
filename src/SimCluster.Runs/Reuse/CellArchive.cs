using System.IO.Hashing;

namespace SimCluster.Runs;

/// <summary>
/// A file of a sweep's full results by cell, which the CSV files only summarise. It is a run of records: a cell's fingerprint, the
/// stored format, whether it holds curves or a shard's results, and the bytes with their checksum.
/// </summary>
internal sealed class CellArchive : IDisposable
{
    public const string FileName = "cells.reuse";

    private readonly BinaryReader _file;
    private readonly Dictionary<string, List<Record>> _records = [];

    /// <summary>A cell with a damaged or missing record is simply not <see cref="Holds">held</see>.</summary>
    public CellArchive(string path)
    {
        _file = new BinaryReader(File.OpenRead(path));
        try
        {
            while (_file.BaseStream.Position < _file.BaseStream.Length)
            {
                string fingerprint = Convert.ToHexStringLower(_file.ReadBytes(16));
                var record =
                    new Record(_file.ReadByte(), _file.ReadBoolean(), _file.ReadUInt64(), _file.ReadInt32(), _file.BaseStream.Position);
                if (record.Length < 0 || (_file.BaseStream.Position += record.Length) > _file.BaseStream.Length)
                {
                    break;
                }

                _records.TryAdd(fingerprint, []);
                _records[fingerprint].Add(record);
            }
        }
        catch (EndOfStreamException)
        {
            // The file was cut short, and the records before the cut still serve.
        }
    }

    public static void Write(BinaryWriter file, string fingerprint, bool holdsCurves, byte[] bytes, int format = StoredBytes.CurrentFormat)
    {
        file.Write(Convert.FromHexString(fingerprint));
        file.Write((byte)format);
        file.Write(holdsCurves);
        file.Write(Checksum(format, holdsCurves, bytes));
        file.Write(bytes.Length);
        file.Write(bytes);
    }

    /// <summary>Whether it has all that the cell would produce. A smaller run may have drawn its curves through more points.</summary>
    public bool Holds(RunPlan plan, CellPlan cell)
    {
        StoredCell stored = plan.Stored.Cells[cell.Index];
        int curves = plan.LearnerNames.Count * (cell.Groups.Count > 1 ? cell.Groups.Count + 1 : 1);
        return _records.TryGetValue(stored.Fingerprint ?? "", out List<Record>? records)
            && records.Count == stored.Groups.Sum(group => group.CountShards()) + 1
            && records.All(record => record.Format <= StoredBytes.CurrentFormat
                && Checksum(record.Format, record.HoldsCurves, Read(record).Bytes.Span) == record.Checksum)
            && CurvesOf(plan, cell).Count == curves * plan.CurveEpisodes(cell, 0, cell.Episodes).Length;
    }

    /// <summary>The results of one of the cell's shards, counted from 0 within it.</summary>
    public List<ProductLocationResult> ResultsOf(RunPlan plan, CellPlan cell, int shard) =>
        Read(RecordsOf(plan, cell)[shard]).ReadAll(ResultCodec.ReadResult);

    public List<CurvePoint> CurvesOf(RunPlan plan, CellPlan cell)
    {
        int[] episodes = plan.CurveEpisodes(cell, 0, cell.Episodes);
        return
        [
            .. Read(RecordsOf(plan, cell)[^1]).ReadAll(ResultCodec.ReadPoint)
            .Where(point => Array.BinarySearch(episodes, point.Episode) >= 0)
                .Select(point => point with { Cell = cell.Index }),
        ];
    }

    public void CopyTo(BinaryWriter file, IEnumerable<string> fingerprints)
    {
        foreach (string fingerprint in fingerprints.Distinct())
        {
            _records[fingerprint].ForEach(
                record => Write(file, fingerprint, record.HoldsCurves, Read(record).Bytes.ToArray(), record.Format));
        }
    }

    public void Dispose() => _file.Dispose();

    private static ulong Checksum(int format, bool holdsCurves, ReadOnlySpan<byte> bytes) =>
        XxHash3.HashToUInt64(bytes, (2 * format) + (holdsCurves ? 1 : 0));

    private List<Record> RecordsOf(RunPlan plan, CellPlan cell) => _records[plan.Stored.Cells[cell.Index].Fingerprint!];

    private StoredBytes Read(Record record)
    {
        _file.BaseStream.Position = record.Position;
        return new StoredBytes(_file.ReadBytes(record.Length), record.Format);
    }

    private readonly record struct Record(int Format, bool HoldsCurves, ulong Checksum, int Length, long Position);
}
