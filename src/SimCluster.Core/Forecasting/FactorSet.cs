using System.Runtime.CompilerServices;

namespace SimCluster.Core.Forecasting;

/// <summary>
/// Factors of one series that do not change, such as those of the periods of an episode. Alone, they are drawn towards what is usual.
/// In a pool they are drawn towards the pool's, as far as its members turn out to be alike.
/// </summary>
internal abstract class FactorSet(int count)
{
    private const double ChanceOfDiffering = 0.1;

    private static readonly double[] s_strayChances = [0.4, 0.1, 0.1, 0.1, 0.12, 0.1, 0.05, 0.03];

    private readonly Evidence[] _own = new Evidence[count];
    private readonly double[] _strayPrior = [.. s_strayChances];
    private Estimate[]? _pooled;

    public int SummaryLength => (2 * count) + Shrinkage.Candidates;

    public void Add(int index, Evidence evidence) => _own[index] += evidence;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Estimate(Span<Estimate> factors)
    {
        if (_pooled is null)
        {
            EstimateFrom(_own, factors);
            return;
        }

        Span<Evidence> strays = stackalloc Evidence[count];
        Span<double> scores = stackalloc double[Shrinkage.Candidates], weights = stackalloc double[Shrinkage.Candidates];
        ScoreStrays(strays, scores);
        Scores.Weigh(_strayPrior, scores, weights);
        for (int index = 0; index < count; index++)
        {
            factors[index] = _pooled[index] * Shrinkage.Factor(strays[index], weights);
        }

        Finish(factors);
    }

    public void AddSummary(ref Span<double> sums)
    {
        Span<double> scores = stackalloc double[Shrinkage.Candidates];
        ScoreStrays(stackalloc Evidence[count], scores);
        Summary.Add(ref sums, _own);
        Summary.Add(ref sums, scores);
    }

    public void Borrow(ref ReadOnlySpan<double> pooled)
    {
        ReadOnlySpan<Evidence> evidence = Summary.TakeEvidence(ref pooled, count);
        Span<double> scores = stackalloc double[Shrinkage.Candidates];
        ScoreStrays(stackalloc Evidence[count], scores);
        Scores.Borrow(s_strayChances, Summary.Take(ref pooled, Shrinkage.Candidates), scores, ChanceOfDiffering, _strayPrior);
        EstimateFrom(evidence, _pooled ??= new Estimate[count]);
    }

    public void CopyFrom(FactorSet other)
    {
        other._own.CopyTo(_own, 0);
        other._strayPrior.CopyTo(_strayPrior, 0);
        _pooled = other._pooled?.ToArray();
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues<Evidence>(_own);
        writer.Write(_pooled is not null);
        if (_pooled is not null)
        {
            writer.WriteValues<Estimate>(_pooled);
            writer.WriteValues<double>(_strayPrior);
        }
    }

    public void Load(BinaryReader reader)
    {
        reader.ReadValues<Evidence>(_own);
        if (reader.ReadBoolean())
        {
            reader.ReadValues<Estimate>(_pooled = new Estimate[count]);
            reader.ReadValues<double>(_strayPrior);
        }
    }

    /// <summary>The factors from a series' or a pool's evidence, with nothing borrowed.</summary>
    protected abstract void EstimateFrom(ReadOnlySpan<Evidence> evidence, Span<Estimate> factors);

    /// <summary>The part of a series' evidence that is not about these factors, as a factor common to them all.</summary>
    protected virtual double Common(ReadOnlySpan<Evidence> evidence) => 1;

    protected virtual void Finish(Span<Estimate> factors)
    {
    }

    private void ScoreStrays(Span<Evidence> strays, Span<double> scores)
    {
        if (_pooled is null)
        {
            return;
        }

        for (int index = 0; index < count; index++)
        {
            strays[index] = _own[index].Given(_pooled[index].Mean);
        }

        double common = Common(strays);
        foreach (ref Evidence stray in strays)
        {
            stray = stray.Given(common);
        }

        Shrinkage.Score(strays, scores);
    }
}
