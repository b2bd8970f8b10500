using System.Runtime.CompilerServices;

namespace SimCluster.Core.Inventory;

/// <summary>
/// Room for one model. Whoever rents it is its only owner, so any number of shops can each keep a model as they take turns.
/// </summary>
internal sealed class ModelBuffer : IDisposable
{
    /// <summary>Enough for all the shops of a warehouse to take turns.</summary>
    private const int MostSpare = 8192;

    [ThreadStatic]
    private static Stack<ModelBuffer>? t_spare;

    private double[]? _values;
    private int _edition;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ModelBuffer Rent() => t_spare is { Count: > 0 } spare ? spare.Pop() : new ModelBuffer();

    /// <summary>A table that takes the place of the last one, and still holds whatever that left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CdfTable Table(int rows, int maxStock) =>
        new(Buffers.AtLeast(ref _values, CdfTable.LengthFor(rows, maxStock)), rows, maxStock) { Edition = (++_edition << 1) | 1 };

    /// <summary>A model with no chance below its top, which therefore expects exactly that much.</summary>
    public CdfTable Certain(int rows, int maxStock)
    {
        CdfTable model = Table(rows, maxStock);
        model.Values.AsSpan(0, rows * maxStock).Clear();
        return model;
    }

    public void Dispose()
    {
        if ((t_spare ??= []).Count < MostSpare)
        {
            t_spare.Push(this);
        }
    }
}
