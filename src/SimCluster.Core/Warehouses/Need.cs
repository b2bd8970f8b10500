using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>
/// All that a product's shops will have asked for by one coming period, and what it costs to fall short of that. The first units that are
/// missing cost next to nothing, since they come out of the shops' safety stock. Each further one costs more, up to a lost sale.
/// </summary>
internal struct Need
{
    /// <summary>The cost of one more missing unit is drawn as a line with this many bends.</summary>
    private const int Bends = 6;

    /// <summary>A shop that sells out asks for less than its customers did, which leaves this share of the variance.</summary>
    private const double Smoothed = 0.8;

    private double _ofDemand, _ofLots, _allSpread, _spread, _deviations, _stake, _credit, _gap;
    private Slopes _bends;

    public double Mean { get; private set; }

    /// <summary>The share of the shops, by the spread of their demand, whose order day it is.</summary>
    public double Weight { get; private set; }

    /// <summary>What was asked for today by the shops whose next order day this is.</summary>
    public double Returning { get; set; }

    /// <summary>The mean of what is needed less what the warehouse will have had, without the order that is being decided.</summary>
    public double Shortage { get; set; }

    /// <summary>The standard deviation of that.</summary>
    public double Deviation { get; set; }

    public double Variance { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double mean, double ofDemand, double ofLots, double spread) =>
        (Mean, _ofDemand, _ofLots, _allSpread) = (Mean + mean, _ofDemand + ofDemand, _ofLots + ofLots, _allSpread + spread);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddOrderDay(double spread, in OrderDay day)
    {
        (_spread, _deviations) = (_spread + spread, _deviations + (spread * day.Deviations));
        (_stake, _credit) = (_stake + (spread * day.Stake), _credit + (spread * day.Credit));
    }

    /// <summary>Follows the last shop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish(double varianceRatio)
    {
        Variance = (Smoothed * varianceRatio * _ofDemand) + _ofLots;
        if (_spread == 0)
        {
            return;
        }

        (Weight, _deviations, _stake, _credit) = (_spread / _allSpread, _deviations / _spread, _stake / _spread, _credit / _spread);

        // The shops that order on other days bear a part of a shortage too.
        _spread += 0.15 * (_allSpread - _spread);
        _gap = (Math.Max(_deviations, 0) + 2) / (Bends - 1);
        double sells = Gauss.Tail(_deviations), slope = 0;
        for (int bend = 0; bend < Bends; bend++)
        {
            double next = bend + 1 < Bends ? Gauss.Tail(_deviations - ((bend + 1) * _gap)) : sells;
            _bends[bend] = ((next - sells) / _gap) - slope;
            (slope, sells) = (slope + _bends[bend], next);
        }
    }

    /// <summary>The mean stock that is left in the warehouse if so much more comes.</summary>
    public readonly double Surplus(double more) => Deviation * Gauss.Excess((Shortage - more) / Deviation);

    /// <summary>What the shops lose by the shortage, less the holding that they are spared.</summary>
    public readonly double ShopsCost(double more) =>
        Weight == 0 ? 0 : Weight * ((_stake * LostBeyondUsual(Shortage - more)) - (_credit * (Surplus(more) + Shortage - more)));

    /// <summary>The sales that a shortage of this mean loses. The shops will not ask for those again.</summary>
    public readonly double Lost(double shortage) => Weight == 0 ? 0
        : Weight * (LostBeyondUsual(shortage) + (Gauss.Tail(_deviations) * Deviation * Gauss.Excess(-shortage / Deviation)));

    /// <summary>What one more unit would save the shops, if so much more comes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly double Price(double more)
    {
        double sum = 0;
        for (int bend = 0; bend < Bends && Weight > 0; bend++)
        {
            sum += _bends[bend] * Gauss.Excess(((bend * _gap * _spread) + more - Shortage) / Deviation) * Deviation / _spread;
        }

        return _stake * sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly double LostBeyondUsual(double shortage)
    {
        double sum = 0, z = -shortage / Deviation, stride = _gap * _spread / Deviation;
        for (int bend = 0; bend < Bends; bend++, z += stride)
        {
            sum += _bends[bend] * Gauss.HalfSquare(z);
        }

        return sum * Deviation * Deviation / _spread;
    }

    [InlineArray(Bends)]
    private struct Slopes
    {
        private double _first;
    }
}
