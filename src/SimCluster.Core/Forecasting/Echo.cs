using System.Runtime.CompilerServices;

namespace SimCluster.Core.Forecasting;

/// <summary>
/// How much of one period's surprise carries over to the next, as with a spell of weather or a gap on the shelf. It counts only once a
/// series' own records have shown it beyond doubt.
/// </summary>
internal struct Echo
{
    /// <summary>Periods this far apart share only the error in their level, which is taken off what neighbours share.</summary>
    private const int Apart = 3;

    /// <summary>The standard errors by which neighbours must be more alike, and the most that a surprise counts for.</summary>
    private const double Needed = 2.5, MostSurprise = 2;

    private double _pairs, _squares, _neighbours, _distant, _lastSurprise;
    private long _lastStep;

    /// <summary>The share of a surprise that the next period repeats.</summary>
    public readonly double Share
    {
        get
        {
            double seen = _pairs < 50 || _squares <= _distant ? 0 : (_neighbours - _distant) / (_squares - _distant);
            double chance = Needed * Needed * 2 / _pairs;
            return seen > 0 && seen * seen > chance ? Math.Min(seen - (0.2 * chance / seen), 0.8) : 0;
        }
    }

    /// <summary>The factor for the period that is so many from the first of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double FactorAt(long step) =>
        _lastSurprise != 0 && step - _lastStep is > 0 and <= Apart ? 1 + (Math.Pow(Share, step - _lastStep) * _lastSurprise) : 1;

    /// <summary>Takes each period's evidence against its forecast, and the factor by which the episode has moved the level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(long firstStep, ReadOnlySpan<Evidence> surprises, double moved)
    {
        Span<double> deviations = stackalloc double[surprises.Length];
        for (int period = 0; period < surprises.Length; period++)
        {
            (double sold, double expected) = surprises[period];
            deviations[period] = expected > 0 ? Math.Clamp((sold - expected) / Math.Sqrt(expected), -3, 3) : 0;
            if (period >= Apart && deviations[period] != 0)
            {
                (_pairs, _squares) = (_pairs + 1, _squares + (deviations[period] * deviations[period]));
                _neighbours += deviations[period] * deviations[period - 1];
                _distant += deviations[period] * deviations[period - Apart];
            }
        }

        int last = deviations.LastIndexOfAnyExcept(0);
        (_lastStep, _lastSurprise) = last < 0 || Share == 0 ? (0, 0)
            : (firstStep + last, Math.Min((surprises[last].Sold / (moved * surprises[last].Expected)) - 1, MostSurprise));
    }
}
