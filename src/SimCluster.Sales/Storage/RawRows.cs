using System.Runtime.CompilerServices;

namespace SimCluster.Sales;

/// <summary>One value of a series, before any rule is applied.</summary>
/// <param name="Time">A moment's code as it is read, and a step once the timeline is known.</param>
/// <param name="Sales">NaN if blank, or <see cref="Shut"/> or <see cref="Unknown"/>.</param>
/// <param name="Stock">NaN if blank or absent, or <see cref="InStock"/> or <see cref="OutOfStock"/> for a flag.</param>
internal record struct RawRow(int Time, double Sales, double Stock)
{
    public const double Shut = double.NegativeInfinity;
    public const double Unknown = double.PositiveInfinity;
    public const double InStock = double.PositiveInfinity;
    public const double OutOfStock = double.NegativeInfinity;
}

/// <summary>
/// Takes a file's rows in any order, and gives them back a series at a time. Series are numbered as they appear, and neighbours share a
/// bucket. A bucket's rows are packed into pages that go to a spill, so only one bucket is ever unpacked.
/// </summary>
internal sealed class RawRows
{
    /// <summary>The step of a row that is to be left out.</summary>
    public const int Dropped = int.MinValue;

    private const int SeriesInBucket = 128, PageBytes = 4096, MostRowBytes = 4 * Compact.MostBytes, MostTimesRemembered = 1 << 16;

    private readonly Spill _spill = new();
    private readonly List<Bucket> _buckets = [];

    public long Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int series, RawRow row)
    {
        while (series >= _buckets.Count * SeriesInBucket)
        {
            _buckets.Add(new Bucket());
        }

        Bucket bucket = _buckets[series / SeriesInBucket];
        if (bucket.Used > PageBytes - MostRowBytes)
        {
            bucket.Pages.Add(_spill.Keep<byte>(bucket.Page.AsSpan(0, bucket.Used)));
            bucket.Used = 0;
        }

        (byte[] page, int at) = (bucket.Page, bucket.Used);
        page[at++] = (byte)(series % SeriesInBucket);
        Compact.WriteChange(page, ref at, row.Time - bucket.Time);
        Compact.Write(page, ref at, row.Sales);
        Compact.Write(page, ref at, row.Stock);
        (bucket.Used, bucket.Time) = (at, row.Time);
        bucket.Counts[series % SeriesInBucket]++;
        Count++;
    }

    /// <summary>Each series' rows in turn, in order of step. Rows of one step keep the file's order.</summary>
    public IEnumerable<RawRow[]> BySeries(int seriesCount, Func<int, int> stepOf)
    {
        var steps =
            new (int Time, int Step)?[Math.Min(System.Numerics.BitOperations.RoundUpToPowerOf2((ulong)Count + 1), MostTimesRemembered)];
        return Enumerable.Range(0, (seriesCount + SeriesInBucket - 1) / SeriesInBucket)
            .SelectMany(bucket => Unpack(bucket < _buckets.Count ? _buckets[bucket] : new Bucket(), stepOf, steps)).Take(seriesCount);
    }

    public void Discard() => _spill.Discard();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static RawRow[][] Unpack(Bucket bucket, Func<int, int> stepOf, (int Time, int Step)?[] steps)
    {
        RawRow[][] series = Array.ConvertAll(bucket.Counts, count => GC.AllocateUninitializedArray<RawRow>(count));
        (int[] filled, int time) = (new int[SeriesInBucket], 0);
        foreach (byte[] page in bucket.Pages.Select(kept => kept.Load()).Append(bucket.Page[..bucket.Used]))
        {
            for (int at = 0; at < page.Length;)
            {
                int own = page[at++];
                time += Compact.ReadChange(page, ref at);
                ref (int Time, int Step)? known = ref steps[time & (steps.Length - 1)];
                int step = known?.Time == time ? known.GetValueOrDefault().Step : (known = (time, stepOf(time))).Value.Step;
                series[own][filled[own]] = new RawRow(step, Compact.Read(page, ref at), Compact.Read(page, ref at));
                filled[own] += step == Dropped ? 0 : 1;
            }
        }

        for (int own = 0; own < series.Length; own++)
        {
            Array.Resize(ref series[own], filled[own]);
            SortByStep(series[own]);
        }

        return series;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SortByStep(RawRow[] rows)
    {
        int inOrder = 1;
        while (inOrder < rows.Length && rows[inOrder - 1].Time <= rows[inOrder].Time)
        {
            inOrder++;
        }

        if (inOrder < rows.Length)
        {
            long[] keys = [.. rows.Select((row, index) => ((long)row.Time << 32) + index)];
            Array.Sort(keys, rows);
        }
    }

    private sealed class Bucket
    {
        public byte[] Page { get; } = new byte[PageBytes];

        public List<Kept<byte>> Pages { get; } = [];

        public int[] Counts { get; } = new int[SeriesInBucket];

        public int Used { get; set; }

        /// <summary>That of the last row, from which the next is counted.</summary>
        public int Time { get; set; }
    }
}
