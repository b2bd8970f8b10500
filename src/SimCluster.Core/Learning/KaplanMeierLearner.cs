namespace SimCluster.Core.Learning;

/// <summary>
/// Solves the product-limit estimate of Huh, Levi, Rusmevichientong and Orlin, which uses the part of a stock-out that is known.
/// Online it never tries a level that its estimate does not ask for, so a few quiet episodes can hold it too low for long.
/// </summary>
internal sealed class KaplanMeierLearner(LearnerSettings settings, LearningTask task) : TallyLearner(settings, task)
{
    private readonly AdaptivePooling? _pooling = AdaptivePooling.For(settings, task);

    public override void Observe(ReadOnlySpan<Observation> episode)
    {
        base.Observe(episode);
        _pooling?.Add(episode, Tally);
    }

    public override void Add(ReadOnlySpan<int> counts)
    {
        base.Add(counts);
        _pooling?.Add(counts, Tally);
    }

    public override void Save(BinaryWriter writer)
    {
        base.Save(writer);
        _pooling?.Save(writer);
    }

    public override void Load(BinaryReader reader)
    {
        base.Load(reader);
        _pooling?.Load(reader);
    }

    protected override void Estimate(CdfTable model)
    {
        if (_pooling is null)
        {
            Tally.KaplanMeier(model);
            return;
        }

        Span<double> pooledCdf = AdaptivePooling.PooledScratch(model.MaxStock);
        _pooling.Pooled.KaplanMeier(0, pooledCdf, [], 0);
        for (int period = 0; period < model.Rows; period++)
        {
            Tally.KaplanMeier(period, model.Row(period), pooledCdf, _pooling.Weight);
        }
    }
}
