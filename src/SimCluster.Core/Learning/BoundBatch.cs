using System.Numerics;

namespace SimCluster.Core.Learning;

/// <summary>A thread's room for the bounds that <see cref="TightBound"/> works out together.</summary>
internal sealed class BoundBatch(int length)
{
    [ThreadStatic]
    private static BoundBatch? t_batch;

    /// <summary>For each piece of the model to be tested, its first index.</summary>
    public int[] Starts { get; } = new int[length];

    /// <summary>For each piece, the last index of the range that it was cut from.</summary>
    public int[] Lasts { get; } = new int[length];

    public int[] Indices { get; } = new int[length];

    public double[] Hits { get; } = new double[length];

    public double[] Tosses { get; } = new double[length];

    public double[] Bounds { get; } = new double[length];

    public static BoundBatch For(CdfTable model)
    {
        int needed = (model.Rows * model.MaxStock) + Vector<int>.Count;
        return t_batch is { } batch && batch.Indices.Length >= needed ? batch : t_batch = new BoundBatch(needed);
    }
}
