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
            (Vector<double> revealing, Vector<double> atMost) = history.Read().VectorsAt(index);
            Vector<long> revealed = Vector.GreaterThan(revealing, Vector<double>.Zero);
            Vector.ConditionalSelect(revealed, atMost / revealing, Vector<double>.One).CopyTo(model.Values, index);
        }
    }

    /// <summary>Like <see cref="Offline"/>, but until its first record a period keeps the empty model, and stocks the most.</summary>
    public static CdfTable Online(CensoredHistory history, ModelBuffer buffer)
    {
        CdfTable model = Offline(history, buffer);
        for (int row = 0; row < model.Rows; row++)
        {
            if (history.Revealing(row, 0) == 0)
            {
                model.Row(row).Clear();
            }
        }

        return model;
    }

    public static CdfTable Offline(CensoredHistory history, ModelBuffer buffer)
    {
        CdfTable model = buffer.Table(history.Rows, history.MaxStock);
        Unbiased(history, model);
        return model;
    }
}
