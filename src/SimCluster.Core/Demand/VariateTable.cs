using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace SimCluster.Core.Demand;

/// <summary>
/// Two runs of normal variates and two of exponential ones, for the price of one random number. Each table holds evenly spaced quantiles
/// in a shuffled order, and the number says where in it each run starts.
/// </summary>
internal readonly ref struct VariateTable(ulong bits)
{
    private const int Length = 1 << 13;

    private static readonly float[] s_normals = Shuffled("normal", share => Normal.InvCDF(0, 1, share));
    private static readonly float[] s_exponentials = Shuffled("exponential", share => -Math.Log(share));

    private readonly ref readonly float _normals = ref s_normals[0], _exponentials = ref s_exponentials[0];

    /// <summary>A vector from a place in run 0 or 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Normals(int run, nuint place) => At(in _normals, (nuint)(bits >> (16 * run)) + place);

    /// <inheritdoc cref="Normals"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Exponentials(int run, nuint place) => At(in _exponentials, (nuint)(bits >> (32 + (16 * run))) + place);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> At(in float table, nuint index) => Vector.LoadUnsafe(in table, index % Length);

    /// <summary>The first vector is repeated at the end, so that a run can go round.</summary>
    private static float[] Shuffled(string name, Func<double, double> quantile)
    {
        RandomSource random = new RandomSource(0).For(name);
        float[] table = new float[Length + Vector<float>.Count];
        for (int index = 0; index < Length; index++)
        {
            int other = (int)(random.Uniform(index, 0) * (index + 1));
            table[index] = table[other];
            table[other] = (float)quantile((index + 0.5) / Length);
        }

        Array.Copy(table, 0, table, Length, Vector<float>.Count);
        return table;
    }
}
