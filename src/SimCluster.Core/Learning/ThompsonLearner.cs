using System.Runtime.CompilerServices;

namespace SimCluster.Core.Learning;

/// <summary>
/// Solves a model drawn from the posterior, so it tries a higher level about as often as that might be the best one. No bound is
/// proven for it, and the levels it would play next are one draw, which may be such a trial.
/// </summary>
internal sealed class ThompsonLearner(LearnerSettings settings, LearningTask task) : ICountingLearner
{
    private readonly InventoryCosts _costs = task.Costs;
    private readonly RandomSource _random = task.Random;
    private readonly SalesTally _tally = new(task.RowsFor(settings.Estimator), task.MaxStock);
    private readonly AdaptivePooling? _pooling = AdaptivePooling.For(settings, task);
    private readonly bool _drawsQuickly = settings.DrawsQuickly;

    private int _episodes;
    private bool _hasNewRecords;

    public Policy Policy { get; } = new(task.Periods, task.MaxStock);

    public RecordCounts Counts => _tally.Counts;

    /// <summary>Choosing how far to pool the periods is slow, so a learner that is kept in reserve may put it off.</summary>
    public bool ChoosesPooling { get; set; } = true;

    public void Observe(ReadOnlySpan<Observation> episode)
    {
        if (episode.ContainsAnyExcept(Observation.Missing))
        {
            _episodes++;
            _tally.Add(episode);
            _pooling?.Add(episode, _tally, mayChoose: ChoosesPooling);
            _hasNewRecords = true;
        }
    }

    public void Add(ReadOnlySpan<int> counts)
    {
        _episodes++;
        _tally.Add(counts);
        _pooling?.Add(counts, _tally);
        _hasNewRecords = true;
    }

    public bool Replan()
    {
        if (!_hasNewRecords)
        {
            return false;
        }

        _hasNewRecords = false;
        using var buffer = ModelBuffer.Rent();
        return Policy.SetLevels(SlopeSolver.Solve(Draw(buffer, isWhole: false), _costs));
    }

    /// <summary>The logarithm of the chance that its prior gave to the records, with the periods apart or as one.</summary>
    public double LogLikelihood() => Math.Max(_tally.LogLikelihood(), _pooling?.Pooled.LogLikelihood() ?? double.NegativeInfinity);

    public CdfTable Predict(ModelRequest request, ModelBuffer buffer) => _episodes == 0 ? buffer.Certain(_tally.Rows, _tally.MaxStock)
        : request.Explores ? Draw(buffer, isWhole: true)
        : PosteriorMean(buffer);

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(_episodes);
        writer.Write(_hasNewRecords);
        _tally.Save(writer);
        _pooling?.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        _episodes = reader.Read7BitEncodedInt();
        _hasNewRecords = reader.ReadBoolean();
        _tally.Load(reader);
        _pooling?.Load(reader);
    }

    private CdfTable PosteriorMean(ModelBuffer buffer)
    {
        CdfTable model = buffer.Table(_tally.Rows, _tally.MaxStock);
        double borrowedRecords = _pooling?.Weight ?? 0;
        Span<double> pooledCdf = borrowedRecords > 0 ? AdaptivePooling.PooledScratch(model.MaxStock) : [];
        _pooling?.Pooled.PosteriorMean(0, pooledCdf, [], 0);
        for (int row = 0; row < model.Rows; row++)
        {
            _tally.PosteriorMean(row, model.Row(row), pooledCdf, borrowedRecords);
        }

        return model;
    }

    private CdfTable Draw(ModelBuffer buffer, bool isWhole)
    {
        CdfTable model = buffer.Table(_tally.Rows, _tally.MaxStock);
        if (_drawsQuickly)
        {
            DrawQuickly(model, isWhole ? model.MaxStock : Math.Min(LevelsLikelyNeeded(), model.MaxStock));
        }
        else if (model.Rows == 1)
        {
            DrawPooled(_tally, model.Row(0));
        }
        else
        {
            DrawByPeriod(model, isWhole);
        }

        return model;
    }

    /// <summary>Two more than the highest level at present, rounded up to whole groups of four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LevelsLikelyNeeded()
    {
        int highest = 0;
        foreach (int level in Policy.Levels)
        {
            highest = Math.Max(highest, level);
        }

        return (highest + 2 + 3) & ~3;
    }

    /// <summary>Levels above every period's quantile decide nothing. If a quantile is not among those drawn, all are drawn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawQuickly(CdfTable model, int top)
    {
        double borrowedRecords = _pooling?.Weight ?? 0;
        Span<double> pooledCdf = borrowedRecords > 0 ? AdaptivePooling.PooledScratch(model.MaxStock) : [];
        if (borrowedRecords > 0)
        {
            QuickPosterior.Draw(_pooling!.Pooled, (_random, _episodes, _costs.Periods), top, [], 0, pooledCdf);
        }

        QuickPosterior.Draw(_tally, (_random, _episodes, 0), top, pooledCdf, borrowedRecords, model.Values);
        for (int row = 0; row < model.Rows && top < model.MaxStock; row++)
        {
            if (model.Row(row)[top - 1] <= _costs.CriticalRatios.Highest)
            {
                DrawQuickly(model, model.MaxStock);
                return;
            }
        }
    }

    private void DrawPooled(SalesTally pooled, Span<double> cdf) =>
        new PosteriorDraw(pooled, 0, new RandomSequence(_random, _episodes, _costs.Periods), cdf).ExtendTo(cdf.Length);

    /// <summary>
    /// On the paper's shelf no level can exceed the largest quantile so far in the episode, so the levels above it need not be drawn.
    /// An order that must last for several periods depends on the whole model.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawByPeriod(CdfTable model, bool isWhole)
    {
        double borrowedRecords = _pooling?.Weight ?? 0;
        Span<double> pooledCdf = borrowedRecords > 0 ? AdaptivePooling.PooledScratch(model.MaxStock) : [];
        if (borrowedRecords > 0)
        {
            DrawPooled(_pooling!.Pooled, pooledCdf);
        }

        int reach = 0;
        for (int period = 0; period < model.Rows; period++)
        {
            Span<double> cdf = model.Row(period);
            double lostSale = _costs.LostSale[period], bothCosts = _costs.Holding[period] + lostSale;
            var draw = new PosteriorDraw(_tally, period, new RandomSequence(_random, _episodes, period), cdf)
            {
                BorrowedCdf = pooledCdf,
                BorrowedRecords = borrowedRecords,
            };
            draw.ExtendTo(isWhole ? cdf.Length : Math.Min(Math.Max(reach, Policy.Levels[period] + 2), cdf.Length));
            while (draw.Levels < cdf.Length && cdf[draw.Levels - 1] * bothCosts < lostSale)
            {
                draw.ExtendTo(Math.Min(draw.Levels + 2 + (draw.Levels / 4), cdf.Length));
            }

            cdf[draw.Levels..].Fill(1);
            while (reach < draw.Levels && cdf[reach] * bothCosts < lostSale)
            {
                reach++;
            }
        }
    }
}
