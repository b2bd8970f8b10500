using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace SimCluster.Fitting;

internal static class InOrder
{
    /// <summary>
    /// Works on all cores. If several items have a mistake, the first is reported, so that the message is always the same.
    /// </summary>
    public static void ForEach(int count, Action<int> work, CancellationToken cancellation)
    {
        var failures = new ConcurrentDictionary<long, BadInputException>();
        var options = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        ParallelLoopResult loop = Parallel.For(0, count, options, (index, state) =>
        {
            try
            {
                work(index);
            }
            catch (BadInputException mistake)
            {
                failures[index] = mistake;
                state.Break();
            }
        });
        if (loop.LowestBreakIteration is { } first)
        {
            ExceptionDispatchInfo.Throw(failures[first]);
        }
    }
}
