using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace SimCluster.Core.Forecasting;

/// <summary>
/// Four Kalman filters side by side, on the logarithm of mean demand. The states are the level (l), the trend or swell (s), and the
/// two parts of the yearly wave (a and b). A pair of letters is a covariance. Counts come in by a Gamma step, as in West and Harrison's
/// dynamic generalised linear model, so zeros and small counts are no special case.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal struct FourFilters
{
    /// <summary>The level's variance stops here, at a Gamma shape of a half.</summary>
    public const double MostDoubt = 2;

    private Four _l, _s, _a, _b, _ll, _ls, _la, _lb, _ss, _sa, _sb, _aa, _ab, _bb;

    public FourFilters(Motions.Four motions, Estimate level) =>
        (_l, _ll, _ss, _aa, _bb) =
            (Vector256.Create(Math.Log(level.Mean)), Vector256.Create(level.Doubt), motions.Second, motions.Year, motions.Year);

    public void Scale(double factor) => _l += Vector256.Create(Math.Log(factor));

    /// <summary>Moves to a new level, about which nothing is known yet. The trend and the yearly wave stay.</summary>
    public void Restart(Motions.Four motions, double cos, double sin, double level) =>
        (_l, _ll) = (_l + Vector256.Create(Math.Log(level)) - Predict(motions, cos, sin).Log, _ll + Vector256.Create(MostDoubt));

    /// <summary>Moves on by one episode.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(Motions.Four motions)
    {
        Four trend = motions.IsTrend, keeps = motions.Keeps;
        _l = Vector256.MinNative(Vector256.MaxNative(_l + (trend * _s), motions.Floor), Vector256.Create(20.0));
        _ll += trend * (_ls + _ls + _ss);
        _ll += Vector256.MaxNative(Vector256.MinNative(motions.Drift, Vector256.Create(MostDoubt) - _ll), Four.Zero);
        (_ls, _la, _lb) = (keeps * (_ls + (trend * _ss)), _la + (trend * _sa), _lb + (trend * _sb));
        (_s, _ss, _sa, _sb) = (keeps * _s, (keeps * keeps * _ss) + motions.Renewal, keeps * _sa, keeps * _sb);
    }

    /// <summary>The logarithm of the mean at a time of year, and its variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly (Four Log, Four Variance) Predict(Motions.Four motions, double cos, double sin)
    {
        Four swell = motions.IsSwell;
        Four own = _ll + (swell * _ss) + (cos * cos * _aa) + (sin * sin * _bb);
        Four crossed = (swell * (_ls + (cos * _sa) + (sin * _sb))) + (cos * _la) + (sin * _lb) + (cos * sin * _ab);
        return (_l + (swell * _s) + (cos * _a) + (sin * _b), own + crossed + crossed + motions.Jolt);
    }

    /// <summary>Learns from the present episode. Returns how well each filter predicted it, and what each now makes of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Four Score, Four Log) Update(Motions.Four motions, double cos, double sin, Evidence evidence)
    {
        Four swell = motions.IsSwell;
        Four l = _ll + (swell * _ls) + (cos * _la) + (sin * _lb), s = _ls + (swell * _ss) + (cos * _sa) + (sin * _sb);
        Four a = _la + (swell * _sa) + (cos * _aa) + (sin * _ab), b = _lb + (swell * _sb) + (cos * _ab) + (sin * _bb);
        Four log = _l + (swell * _s) + (cos * _a) + (sin * _b), variance = l + (swell * s) + (cos * a) + (sin * b) + motions.Jolt;

        Four narrowing = Four.One + (evidence.Sold * variance);
        Four change = Vector256.Log(narrowing / (Four.One + (evidence.Expected * variance * Vector256.Exp(log))));
        Four move = change / variance, shrink = Vector256.Create(evidence.Sold) / narrowing;
        (_l, _s, _a, _b) = (_l + (move * l), _s + (move * s), _a + (move * a), _b + (move * b));
        (_ll, _ls, _la, _lb) = (_ll - (shrink * l * l), _ls - (shrink * l * s), _la - (shrink * l * a), _lb - (shrink * l * b));
        (_ss, _sa, _sb) = (_ss - (shrink * s * s), _sa - (shrink * s * a), _sb - (shrink * s * b));
        (_aa, _ab, _bb) = (_aa - (shrink * a * a), _ab - (shrink * a * b), _bb - (shrink * b * b));

        // Laplace's approximation to the likelihood, less the terms that are the same for every filter.
        return ((evidence.Sold * log) + (narrowing * move) - (0.5 * Vector256.Log(narrowing)), log + change);
    }
}
