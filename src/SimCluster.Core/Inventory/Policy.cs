using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core.Inventory;

/// <summary>What to order up to in each period: a base-stock level, or a table by opening stock.</summary>
public sealed class Policy
{
    private readonly int _periods;

    /// <summary>Padded, so that a vector may start at any period, or just after the last.</summary>
    private readonly int[] _padded;
    private int[]? _table;

    /// <summary>A base-stock policy that starts with the same level in every period.</summary>
    public Policy(int periods, int level)
    {
        (_periods, _padded) = (periods, new int[periods + Vector<int>.Count]);
        OwnLevels.Fill(level);
    }

    /// <summary>What the policy orders up to from no stock, in each period.</summary>
    public ReadOnlySpan<int> Levels => OwnLevels;

    /// <summary>Whether the policy is a table, which <see cref="Levels"/> does not describe in full.</summary>
    public bool IsTable => _table is not null;

    internal ReadOnlySpan<int> PaddedLevels => _padded;

    private Span<int> OwnLevels => _padded.AsSpan(0, _periods);

    /// <summary>The stock after ordering, for a period counted from 0 that opens with <paramref name="stock"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OrderUpTo(int period, int stock) =>
        _table is null ? Math.Max(stock, Levels[period]) : _table[(period * (_table.Length / _periods)) + stock];

    /// <summary>Makes this the base-stock policy with these levels, and says whether that changed it.</summary>
    public bool SetLevels(ReadOnlySpan<int> levels)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(levels.Length, _periods);
        if (_table is null && levels.SequenceEqual(OwnLevels))
        {
            return false;
        }

        levels.CopyTo(OwnLevels);
        _table = null;
        return true;
    }

    /// <summary>Takes, period by period, the stock after ordering for each opening stock 0..M, and says whether that changed it.</summary>
    internal bool SetTable(ReadOnlySpan<int> table)
    {
        if (table.SequenceEqual(_table))
        {
            return false;
        }

        _table ??= new int[table.Length];
        table.CopyTo(_table);
        for (int period = 0; period < _periods; period++)
        {
            OwnLevels[period] = OrderUpTo(period, 0);
        }

        return true;
    }

    /// <summary>Becomes a policy that may be for a smaller grid, and so orders nothing above it. Says whether that changed it.</summary>
    internal bool Follow(Policy other, int maxStock)
    {
        if (other._table is null)
        {
            return SetLevels(other.Levels);
        }

        int known = other._table.Length / _periods;
        return SetTable(
        [
            .. from period in Enumerable.Range(0, _periods)
               from stock in Enumerable.Range(0, maxStock + 1)
               select stock < known ? other.OrderUpTo(period, stock) : stock,
        ]);
    }

    internal void Save(BinaryWriter writer)
    {
        writer.WriteCounts(OwnLevels);
        writer.Write7BitEncodedInt(_table?.Length ?? 0);
        if (_table is not null)
        {
            writer.WriteCounts(_table);
        }
    }

    internal void Load(BinaryReader reader)
    {
        reader.ReadCounts(OwnLevels);
        int tableLength = reader.Read7BitEncodedInt();
        _table = tableLength == 0 ? null : new int[tableLength];
        if (_table is not null)
        {
            reader.ReadCounts(_table);
        }
    }
}
