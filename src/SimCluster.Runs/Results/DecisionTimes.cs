using System.Diagnostics;

namespace SimCluster.Runs;

/// <summary>Gathers the timed decisions of a shard's product-locations, which play side by side, until the clock takes them.</summary>
internal sealed class DecisionTimes
{
    private readonly List<(int Learner, long Ticks)> _samples = [];

    public void Add(int learner, long stopwatchTicks)
    {
        lock (_samples)
        {
            _samples.Add((learner, stopwatchTicks));
        }
    }

    /// <summary>Packs a histogram of seconds for each learner, and starts afresh. Null if nothing was timed.</summary>
    public byte[]? Take(int learners)
    {
        lock (_samples)
        {
            if (_samples.Count == 0)
            {
                return null;
            }

            LogHistogram[] seconds = [.. Enumerable.Range(0, learners).Select(_ => new LogHistogram())];
            _samples.ForEach(sample => seconds[sample.Learner].Add((double)sample.Ticks / Stopwatch.Frequency));
            _samples.Clear();
            return StoredBytes.Pack(writer => Array.ForEach(seconds, histogram => histogram.Save(writer)));
        }
    }

    public static void AddTo(LogHistogram[] totals, byte[] taken)
    {
        using BinaryReader reader = new StoredBytes(taken).Reader();
        foreach (LogHistogram total in totals)
        {
            var part = new LogHistogram();
            part.Load(reader);
            total.Add(part);
        }
    }
}
