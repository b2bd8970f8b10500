using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace SimCluster.Runs;

/// <summary>Gives product-locations that drew the same values one setup, in whichever shard.</summary>
/// <param name="build">Makes the setup for some drawn values.</param>
/// <param name="keepsAlive">Whether setups are too dear to build twice. Otherwise one lives only while it is in use.</param>
internal sealed class SetupCache(Func<double[], ProductLocationSetup> build, bool keepsAlive = false)
{
    public const int Capacity = 200_000;

    private readonly ConcurrentDictionary<double[], WeakReference<ProductLocationSetup>> _setups = new(new SameValues());
    private readonly ConcurrentDictionary<double[], ProductLocationSetup> _kept = new(new SameValues());
    private int _added;

    public ProductLocationSetup For(double[] drawn)
    {
        if (keepsAlive)
        {
            return _kept.GetOrAdd(drawn, build);
        }

        if (_setups.TryGetValue(drawn, out WeakReference<ProductLocationSetup>? known)
            && known.TryGetTarget(out ProductLocationSetup? shared))
        {
            return shared;
        }

        if (known is null && Interlocked.Increment(ref _added) % Capacity == 0)
        {
            _setups.Clear();
        }

        // Two threads may both build it. The two are equal, so the only cost is a spare copy.
        ProductLocationSetup setup = build(drawn);
        _setups[drawn] = new WeakReference<ProductLocationSetup>(setup);
        return setup;
    }

    private sealed class SameValues : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(double[] obj)
        {
            var hash = new HashCode();
            hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
