namespace SimCluster.Runs;

/// <summary>Exact quantiles by nearest rank, so that each is the value of a real product-location. NaNs are left out.</summary>
internal sealed class Quantiles
{
    private readonly double[] _sorted;
    private readonly int _missing;

    public Quantiles(ReadOnlySpan<double> values)
    {
        _sorted = values.ToArray();
        Array.Sort(_sorted);
        while (_missing < _sorted.Length && double.IsNaN(_sorted[_missing]))
        {
            _missing++;
        }
    }

    public double AtPercent(int percent)
    {
        long count = _sorted.Length - _missing;
        return count == 0 ? double.NaN : _sorted[_missing + Math.Max(0, (((count * percent) + 99) / 100) - 1)];
    }

    /// <summary>At 0%, 1% and so on to 100%.</summary>
    public double[] Percentiles()
    {
        var percentiles = new double[101];
        for (int percent = 0; percent <= 100; percent++)
        {
            percentiles[percent] = AtPercent(percent);
        }

        return percentiles;
    }
}
