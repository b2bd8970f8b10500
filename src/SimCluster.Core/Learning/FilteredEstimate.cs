using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core.Learning;

/// <summary>The paper's estimate of the CDF from the records that reveal each level (section 5.1).</summary>
internal static class FilteredEstimate
{
    /// <summary>A level that no record reveals gets F = 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Unbiased(CensoredHistory history, CdfTable model)
    {
        for (int index = 0; index < model.Rows * model.MaxStock; index += Vector<double>.Count)
        {
            (Vector<double> revealing, Vector<double> atMost) = history.VectorsAt(index);
            Vector<long> revealed = Vector.GreaterThan(revealing, Vector<double>.Zero);
            Vector.ConditionalSelect(revealed, atMost / revealing, Vector<double>.One).CopyTo(model.Values, index);
        }
    }
}
