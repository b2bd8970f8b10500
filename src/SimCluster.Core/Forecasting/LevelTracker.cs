using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SimCluster.Core.Forecasting;

/// <summary>
/// Follows a level of demand from episode to episode. It runs a filter for each of the <see cref="Motions"/>, and trusts each by how
/// well it has predicted. It also learns which weeks of the year stand out from what the filters expect.
/// </summary>
internal sealed class LevelTracker(double episodesPerYear)
{
    public const int SummaryLength = Motions.Count + YearlyWeeks.SummaryLength;

    /// <summary>No motion falls further behind than this, so any can take over soon after demand starts to behave differently.</summary>
    private const double MostBehind = 7;

    /// <summary>
    /// Where one of the motions is the truth, the blend scores at most this much less than the episode's best. Beyond that none fits, and
    /// whichever explains the last shock would take over. So a tracker that hedges then lets no motion fall as far behind.
    /// </summary>
    private const double UsualUpset = 0.75, HedgePerUpset = 20, LeastBehind = 2.5, UpsetsFade = 0.03, LargestUpset = 10;

    /// <summary>Real shops of one product often move in different ways, however much the rest agree.</summary>
    private const double ChanceOfDiffering = 0.3;

    private readonly FourFilters[] _filters = new FourFilters[Motions.Count / 4];
    private readonly double[] _scores = new double[Motions.Count], _prior = [.. Motions.Chances], _weights = [.. Motions.Chances];
    private readonly YearlyWeeks _weeks = new(episodesPerYear);

    // The filters stand at the start of this episode.
    private int _episode = -1;
    private Estimate? _expected;
    private double _upset;

    /// <summary>It helps what a product's shops do together, but not the level of one.</summary>
    public bool Hedges { get; init; }

    public bool HasStarted => _episode >= 0;

    public double EpisodesPerYear => episodesPerYear;

    /// <summary>Trackers whose filters and scores agree to the last bit have seen the same.</summary>
    public bool IsSameAs(LevelTracker other) => this == other || ((_episode, episodesPerYear) == (other._episode, other.EpisodesPerYear)
        && _scores.SequenceEqual(other._scores)
        && MemoryMarshal.AsBytes(_filters.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(other._filters.AsSpan())));

    public void Start(int episode, Estimate level)
    {
        (_episode, _expected) = (episode, null);
        for (int four = 0; four < _filters.Length; four++)
        {
            _filters[four] = new FourFilters(Motions.Fours[four], level);
        }
    }

    public void Scale(double factor)
    {
        _expected = null;
        foreach (ref FourFilters filters in _filters.AsSpan())
        {
            filters.Scale(factor);
        }
    }

    /// <summary>The level in each of some episodes, of which none has been learned from yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(int firstEpisode, Span<Estimate> levels)
    {
        if (levels.Length == 1 && firstEpisode == _episode)
        {
            levels[0] = Expected() * new Estimate(_weeks.Factor(firstEpisode), 0);
        }
        else
        {
            LookAhead(firstEpisode, levels);
        }
    }

    /// <summary>The same, leaving the tracker untouched.</summary>
    public void LookAhead(int firstEpisode, Span<Estimate> levels)
    {
        Span<FourFilters> moved = stackalloc FourFilters[_filters.Length];
        _filters.CopyTo(moved);
        for (int index = 0, reached = _episode; index < levels.Length; index++)
        {
            Advance(moved, ref reached, firstEpisode + index);
            levels[index] = Blend(moved, firstEpisode + index) * new Estimate(_weeks.Factor(firstEpisode + index), 0);
        }
    }

    /// <summary>Learns from an episode, and returns its level in hindsight. After a change, each filter starts afresh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Learn(int episode, Evidence evidence, bool hasChanged = false)
    {
        _expected = episode == _episode ? _expected : null;
        Advance(_filters, ref _episode, episode);
        double week = _weeks.Factor(episode);
        _weeks.Learn(episode, evidence, Expected());
        (double sin, double cos) = TimeOfYear(episode);
        Vector256<double> hindsight = default;
        Span<Vector256<double>> logs = stackalloc Vector256<double>[_filters.Length];
        Span<double> gains = stackalloc double[Motions.Count];
        for (int four = 0; four < _filters.Length; four++)
        {
            if (hasChanged)
            {
                _filters[four].Restart(Motions.Fours[four], cos, sin, evidence.Sold / (week * evidence.Expected));
            }

            (gains.InFours()[four], logs[four]) = _filters[four].Update(Motions.Fours[four], cos, sin, evidence.Given(week));
            _scores.InFours()[four] += gains.InFours()[four];
        }

        _upset += Hedges ? UpsetsFade * (UpsetOf(gains) - _upset) : 0;
        double mostBehind = Math.Clamp(MostBehind - (HedgePerUpset * (_upset - UsualUpset)), LeastBehind, MostBehind);
        Vector256<double> best = Vector256.Create(Scores.Best(_scores));
        foreach (ref Vector256<double> score in _scores.InFours())
        {
            score = Vector256.MaxNative(score - best, Vector256.Create(-mostBehind));
        }

        Reweigh();
        for (int four = 0; four < logs.Length; four++)
        {
            hindsight += _weights.InFours()[four] * logs[four];
        }

        Advance(_filters, ref _episode, episode + 1);
        return week * Math.Exp(hindsight.Total());
    }

    public void AddSummary(ref Span<double> sums)
    {
        Summary.Add(ref sums, _scores);
        _weeks.AddSummary(ref sums);
    }

    public void Borrow(ref ReadOnlySpan<double> pooled)
    {
        Scores.Borrow(Motions.Chances, Summary.Take(ref pooled, Motions.Count), _scores, ChanceOfDiffering, _prior);
        _weeks.Borrow(ref pooled);
        Reweigh();
    }

    public void CopyFrom(LevelTracker other)
    {
        (_episode, _upset, _expected) = (other._episode, other._upset, other._expected);
        other._filters.CopyTo(_filters, 0);
        other._scores.CopyTo(_scores, 0);
        _weeks.CopyFrom(other._weeks);
        other._prior.CopyTo(_prior, 0);
        other._weights.CopyTo(_weights, 0);
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(_episode);
        writer.WriteValues<FourFilters>(_filters);
        _weeks.Save(writer);
        Array.ForEach([_scores, _prior, _weights], values => writer.WriteValues<double>(values));
        writer.Write(_upset);
    }

    public void Load(BinaryReader reader)
    {
        (_episode, _expected) = (reader.ReadInt32(), null);
        reader.ReadValues<FourFilters>(_filters);
        _weeks.Load(reader);
        Array.ForEach([_scores, _prior, _weights], values => reader.ReadValues<double>(values));
        _upset = StoredBytes.FormatOf(reader) >= 3 ? reader.ReadDouble() : 0;
    }

    private static void Advance(Span<FourFilters> filters, ref int reached, int episode)
    {
        for (; reached < episode; reached++)
        {
            for (int four = 0; four < filters.Length; four++)
            {
                filters[four].Advance(Motions.Fours[four]);
            }
        }
    }

    private double UpsetOf(ReadOnlySpan<double> gains)
    {
        (double best, double lost) = (Scores.Best(gains), 0);
        for (int motion = 0; motion < gains.Length; motion++)
        {
            lost += _weights[motion] * double.MinNative(best - gains[motion], LargestUpset);
        }

        return lost;
    }

    private void Reweigh()
    {
        Scores.Weigh(_prior, _scores, _weights);
        _expected = null;
    }

    private Estimate Expected() => _expected ??= Blend(_filters, _episode);

    private (double Sin, double Cos) TimeOfYear(int episode) =>
        episodesPerYear > 2 ? double.SinCosPi(2 * episode / episodesPerYear) : (0, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Estimate Blend(ReadOnlySpan<FourFilters> filters, int episode)
    {
        (double sin, double cos) = TimeOfYear(episode);
        Vector256<double> mean = default, square = default;
        for (int four = 0; four < filters.Length; four++)
        {
            (Vector256<double> log, Vector256<double> variance) = filters[four].Predict(Motions.Fours[four], cos, sin);
            Vector256<double> weight = _weights.InFours()[four];
            (mean, square) = (mean + (weight * log), square + (weight * (variance + (log * log))));
        }

        double blended = mean.Total();
        return new Estimate(Math.Exp(blended), Math.Clamp(square.Total() - (blended * blended), 0, FourFilters.MostDoubt));
    }
}
