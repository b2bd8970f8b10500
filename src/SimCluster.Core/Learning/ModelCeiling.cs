using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SimCluster.Core.Learning;

/// <summary>
/// Spares a rising model most of its solves. A higher CDF never raises a level (the paper's Lemma 5.3). So if a model somewhat above
/// today's has today's levels, so has every model between the two. It changes no result, and is not saved.
/// </summary>
internal sealed class ModelCeiling(int rows, int maxStock)
{
    // A row's headroom is the share of its room that the ceiling takes. It shrinks when the row's level does not hold.
    private const double MostHeadroom = 0.9, LeastHeadroom = 1.0 / 1024, Growth = 1.4, Shrinkage = 0.25;
    private const double RoomAtZero = 0.005;
    private const int MostFailures = 4;

    private readonly CdfTable _ceiling = new(rows, maxStock);
    private readonly double[] _headroom = [.. Enumerable.Repeat(MostHeadroom, rows)];
    private bool _stands;
    private int _failuresInARow, _solvesToWait;

    /// <summary>True only if the model still has these levels, which were those of the same model before it last rose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Keeps(CdfTable model, InventoryCosts costs, ReadOnlySpan<int> levels)
    {
        if (_stands && IsAbove(model))
        {
            return true;
        }

        // While the levels are falling fast every ceiling fails, and trying one would only double the work.
        _stands = false;
        if (_solvesToWait > 0)
        {
            _solvesToWait--;
            return false;
        }

        PlaceAbove(model, costs);
        ReadOnlySpan<int> underCeiling = SlopeSolver.Solve(_ceiling, costs);
        _stands = underCeiling.SequenceEqual(levels);
        for (int row = 0; row < rows; row++)
        {
            bool holds = rows == 1 ? _stands : underCeiling[row] == levels[row];
            _headroom[row] = Math.Clamp(_headroom[row] * (holds ? Growth : Shrinkage), LeastHeadroom, MostHeadroom);
        }

        _failuresInARow = _stands ? 0 : Math.Min(_failuresInARow + 1, MostFailures);
        _solvesToWait = _failuresInARow * _failuresInARow;
        return _stands;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsAbove(CdfTable model)
    {
        ref double values = ref model.Values[0], ceiling = ref _ceiling.Values[0];
        if (Vector512.IsHardwareAccelerated)
        {
            Vector512<double> signs = default;
            for (nuint index = 0, size = (uint)(rows * maxStock); index < size; index += 8)
            {
                signs |= Vector512.LoadUnsafe(ref ceiling, index) - Vector512.LoadUnsafe(ref values, index);
            }

            return signs.ExtractMostSignificantBits() == 0;
        }

        Vector<long> isPassed = Vector<long>.Zero;
        for (nuint index = 0, size = (uint)(rows * maxStock); index < size; index += (nuint)Vector<double>.Count)
        {
            isPassed |= Vector.GreaterThan(Vector.LoadUnsafe(ref values, index), Vector.LoadUnsafe(ref ceiling, index));
        }

        return isPassed == Vector<long>.Zero;
    }

    /// <summary>Levels answer most to values near the critical ratio, and to the small chances of much being left over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceAbove(CdfTable model, InventoryCosts costs)
    {
        for (int row = 0; row < rows; row++)
        {
            double bothCosts = costs.Holding[row] + costs.LostSale[row];
            var ratio = new Vector<double>(bothCosts > 0 ? costs.LostSale[row] / bothCosts : 0);
            for (int index = row * maxStock; index < (row + 1) * maxStock; index += Vector<double>.Count)
            {
                var value = new Vector<double>(model.Values, index);
                Vector<double> room = Vector.MinNative(value + new Vector<double>(RoomAtZero), Vector.Abs(ratio - value));
                Vector.MinNative(value + (room * _headroom[row]), Vector<double>.One).CopyTo(_ceiling.Values, index);
            }
        }
    }
}
