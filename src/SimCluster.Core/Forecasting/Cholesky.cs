using System.Runtime.CompilerServices;

namespace SimCluster.Core.Forecasting;

/// <summary>Solves small symmetric systems in place. A library would allocate for each, and every series has one each episode.</summary>
internal static class Cholesky
{
    /// <summary>Replaces the lower half of a positive definite matrix by its root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Factor(Span<double> matrix, int size)
    {
        for (int row = 0; row < size; row++)
        {
            Span<double> own = matrix.Slice(row * size, row + 1);

            // Most rows are of terms that the series has never had, and so are zeros up to the diagonal.
            for (int column = own.IndexOfAnyExcept(0); column <= row; column++)
            {
                ReadOnlySpan<double> above = matrix.Slice(column * size, column + 1);
                double rest = own[column];
                for (int before = 0; before < column; before++)
                {
                    rest -= own[before] * above[before];
                }

                own[column] = column < row ? rest / above[column] : Math.Sqrt(Math.Max(rest, 1e-12));
            }
        }
    }

    /// <summary>Divides a vector by the root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Forward(ReadOnlySpan<double> root, Span<double> vector)
    {
        for (int column = 0; column < vector.Length; column++)
        {
            if (vector[column] != 0)
            {
                double solved = vector[column] /= root[column * (vector.Length + 1)];
                for (int row = column + 1; row < vector.Length; row++)
                {
                    vector[row] -= root[(row * vector.Length) + column] * solved;
                }
            }
        }
    }

    /// <summary>Divides a vector by the root's transpose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Back(ReadOnlySpan<double> root, Span<double> vector)
    {
        for (int row = vector.Length - 1; row >= 0; row--)
        {
            double solved = vector[row] /= root[(row * vector.Length) + row];
            for (int before = 0; before < row; before++)
            {
                vector[before] -= root[(row * vector.Length) + before] * solved;
            }
        }
    }
}
