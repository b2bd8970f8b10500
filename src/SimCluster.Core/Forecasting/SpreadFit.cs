using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SimCluster.Core.Forecasting;

/// <summary>
/// Learns how widely demand spreads around its forecast, by the likelihood of eight candidates from nearly Poisson to very erratic.
/// Part of that spread was only the forecast's own doubt, so some of the mean doubt is taken off again.
/// </summary>
internal sealed class SpreadFit
{
    public const int SummaryLength = Candidates + 4;

    /// <summary>The candidates are evenly spaced in the logarithm of the spread plus this.</summary>
    private const double Offset = 0.02, Spacing = 0.71, Least = 0.001;

    private const int Candidates = 8;

    /// <summary>One freak record must not decide the spread.</summary>
    private const double LeastLogChance = -20;

    /// <summary>Before any record, the candidates' places have a normal prior. Its centre is a spread of about 0.11.</summary>
    private const double Centre = 2.6, Width = 1.5;

    /// <summary>Taking off all of the doubt left too little spread, and so too little stock, in trials.</summary>
    private const double ShareTakenOff = 0.3;

    /// <summary>
    /// Doubt that stays above this after so many episodes is no longer the start's. It is in every surprise, so all of it is taken off.
    /// </summary>
    private const double LastingDoubt = 0.01, EpisodesOfStart = 40;

    private static readonly double[] s_spreads = [.. Enumerable.Range(0, Candidates).Select(index => SpreadAt(index))];
    private static readonly double[] s_usual =
        [.. Enumerable.Range(0, Candidates).Select(index => -0.5 * Math.Pow((index - Centre) / Width, 2))];
    private static volatile double[] s_logWays = [];

    private readonly double[] _scores = new double[Candidates], _prior = [.. s_usual];
    private double _records, _doubt, _borrowedRecords, _borrowedDoubt;

    /// <summary>The logarithm of the chance that the forecasts gave to the records so far, with the best spread.</summary>
    public double LogLikelihood => Peak(_scores).Score;

    /// <summary>The spread of demand around its true mean.</summary>
    public double Spread()
    {
        Span<double> posterior = stackalloc double[Candidates];
        for (int index = 0; index < Candidates; index++)
        {
            posterior[index] = _prior[index] + _scores[index];
        }

        double seen = SpreadAt(Peak(posterior).Place);
        double doubt = (_doubt + _borrowedDoubt) / (_records + _borrowedRecords + 5);
        return Math.Max((seen - doubt) / (1 + doubt), Math.Max(Least, seen / 4));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Estimate forecast, int sales, bool soldOut, int episodesSeen)
    {
        double[] logWays = sales * Candidates < s_logWays.Length ? s_logWays : LogWaysUpTo(2 * sales);
        double mean = forecast.Mean, logMean = soldOut ? 0 : Math.Log(mean);
        for (int half = 0; half < 2; half++)
        {
            Vector256<double> spread = s_spreads.InFours()[half], ratio = Vector256<double>.One + (spread * mean);
            Vector256<double> logRatio = Vector256.Log(ratio), logOfNone = -logRatio / spread;
            Vector256<double> logChance = soldOut
                ? LogTail(sales, spread, Vector256.Create(mean) / ratio, logOfNone)
                : logOfNone + logWays.InFours()[(2 * sales) + half] + (sales * (Vector256.Create(logMean) - logRatio));
            _scores.InFours()[half] += Vector256.MaxNative(logChance, Vector256.Create(LeastLogChance));
        }

        // A record of a slow mover says little about the spread, so its doubt counts for little.
        double worth = mean / (mean + 1);
        double lasting = Math.Max(forecast.Doubt - LastingDoubt, 0) * Math.Min(episodesSeen / EpisodesOfStart, 1);
        (_records, _doubt) = (_records + worth, _doubt + (worth * double.Lerp(lasting, forecast.Doubt, ShareTakenOff)));
    }

    public void AddSummary(ref Span<double> sums)
    {
        Summary.Add(ref sums, _scores);
        Summary.Add(ref sums, Peak(_scores).Score, Math.Sign(_records), _records, _doubt);
    }

    /// <summary>The others count in full while each one's best spread explains its records no better than chance allows.</summary>
    public void Borrow(ref ReadOnlySpan<double> pooled)
    {
        ReadOnlySpan<double> scores = Summary.Take(ref pooled, Candidates), totals = Summary.Take(ref pooled, 4);
        double members = totals[1], disagreement = (2 * (totals[0] - Peak(scores).Score)) - members - (2 * Math.Sqrt(members));
        double trust = 1 / (1 + Math.Max(disagreement, 0));
        for (int index = 0; index < Candidates; index++)
        {
            _prior[index] = s_usual[index] + (trust * (scores[index] - _scores[index]));
        }

        (_borrowedRecords, _borrowedDoubt) = (trust * (totals[2] - _records), trust * (totals[3] - _doubt));
    }

    public void CopyFrom(SpreadFit other)
    {
        other._scores.CopyTo(_scores, 0);
        other._prior.CopyTo(_prior, 0);
        (_records, _doubt, _borrowedRecords, _borrowedDoubt) = (other._records, other._doubt, other._borrowedRecords, other._borrowedDoubt);
    }

    public void Save(BinaryWriter writer) =>
        writer.WriteValues<double>([.. _scores, .. _prior, _records, _doubt, _borrowedRecords, _borrowedDoubt]);

    public void Load(BinaryReader reader)
    {
        reader.ReadValues<double>(_scores);
        reader.ReadValues<double>(_prior);
        (_records, _doubt, _borrowedRecords, _borrowedDoubt) =
            (reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
        double share = StoredBytes.FormatOf(reader) >= 3 ? 1 : ShareTakenOff;
        (_doubt, _borrowedDoubt) = (share * _doubt, share * _borrowedDoubt);
    }

    private static double SpreadAt(double place) => ((Least + Offset) * Math.Exp(Spacing * place)) - Offset;

    /// <summary>The top of a parabola through the best candidate and its neighbours.</summary>
    private static (double Place, double Score) Peak(ReadOnlySpan<double> scores)
    {
        int best = scores.IndexOf(Scores.Best(scores)), middle = Math.Clamp(best, 1, Candidates - 2);
        double slope = (scores[middle + 1] - scores[middle - 1]) / 2, bend = scores[middle + 1] + scores[middle - 1] - (2 * scores[middle]);
        double shift = bend < 0 ? Math.Clamp(-slope / bend, -1, 1) : best - middle;
        return (middle + shift, scores[middle] + (shift * (slope + (shift * bend / 2))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> LogTail(int stock, Vector256<double> spread, Vector256<double> step, Vector256<double> logOfNone)
    {
        Vector256<double> chance = Vector256.Exp(Vector256.MaxNative(logOfNone, Vector256.Create(-700.0))), tail = Vector256<double>.One;
        Vector256<double> rise = step * spread;
        for (double count = 1; count <= stock; count++, step += rise)
        {
            tail -= chance;
            chance *= step * (1 / count);
        }

        return Vector256.Log(Vector256.MaxNative(tail, Vector256.Create(1e-12)));
    }

    /// <summary>
    /// The part of each demand's log chance that does not depend on the mean. Threads that race here write the same values.
    /// </summary>
    private static double[] LogWaysUpTo(int most)
    {
        double[] logWays = new double[(Math.Max(most, 64) + 1) * Candidates];
        for (int index = Candidates; index < logWays.Length; index++)
        {
            (int demand, int candidate) = Math.DivRem(index, Candidates);
            logWays[index] = logWays[index - Candidates] + Math.Log((1 + (s_spreads[candidate] * (demand - 1))) / demand);
        }

        return s_logWays = logWays;
    }
}
