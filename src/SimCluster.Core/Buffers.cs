using System.Runtime.CompilerServices;

namespace SimCluster.Core;

internal static class Buffers
{
    /// <summary>Grows a thread's work buffer when it is too short. Kernels share these, so that learners need no scratch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T[] AtLeast<T>(ref T[]? buffer, int length) =>
        buffer is not null && buffer.Length >= length ? buffer : buffer = new T[length];
}
