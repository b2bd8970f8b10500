using System.Diagnostics;

namespace SimCluster.Runs;

internal static class ProcessMemory
{
    private static long s_peakBytes;
    private static long s_nextReadAt;

    /// <summary>The machine's memory, or the container's limit.</summary>
    public static long AvailableBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>At most a second old, because asking the system costs more than a small shard's tick.</summary>
    public static long PeakBytes => Environment.TickCount64 < Volatile.Read(ref s_nextReadAt) ? s_peakBytes : ReadPeakBytes();

    public static long ReadPeakBytes()
    {
        using var process = Process.GetCurrentProcess();

        // Some systems report no peak, and there the largest size seen stands in for it.
        s_peakBytes = Math.Max(s_peakBytes, Math.Max(process.PeakWorkingSet64, process.WorkingSet64));
        Volatile.Write(ref s_nextReadAt, Environment.TickCount64 + 1000);
        return s_peakBytes;
    }
}
