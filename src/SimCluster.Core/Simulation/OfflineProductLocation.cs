using System.Diagnostics;

namespace SimCluster.Core.Simulation;

/// <summary>A logging policy runs the shelf, and every learner reads the same log. Costs and sales in a score are the log's.</summary>
internal sealed class OfflineProductLocation(ProductLocationSetup setup, LoggingPolicy logging, RandomSource random) : ProductLocation(
    setup)
{
    private readonly ILearner[] _learners = [.. setup.Learners.Select((_, index) => setup.CreateLearner(index, random))];
    private readonly RandomSource _targetRandom = random.For("logging");
    private readonly Policy _targets = new(setup.Periods, 0);
    private readonly CensoredHistory _byPeriod = new(setup.Periods, setup.Grid.Steps);
    private readonly CensoredHistory _pooled = new(1, setup.Grid.Steps);
    private PaperShelf _shelf;
    private Score _log;

    public override Reading Read(int learner, DecisionSampler sampler = default)
    {
        // Offline, a learner decides only when it is fitted to the log.
        long started = sampler.Times(EpisodesPlayed) ? Stopwatch.GetTimestamp() : 0;
        _learners[learner].Replan();
        if (started > 0)
        {
            sampler.Report!(learner, Stopwatch.GetTimestamp() - started);
        }

        return new Reading(_log with { Gap = Setup.Problem.Gap(PolicyOf(learner)) }, EffectiveSampleSize(learner));
    }

    public override Policy PolicyOf(int learner) => _learners[learner].Policy;

    public override double EffectiveSampleSize(int learner) => Coverage.EffectiveSampleSize(
        logging.OptimalStockAbove, Setup.Learners[learner].Settings.Estimator == Estimator.Aggregated ? _pooled : _byPeriod);

    protected override void PlayEpisodes(ReadOnlySpan<double> demand, EpisodeListener? listener, DecisionSampler sampler)
    {
        int periods = Setup.Periods;
        Span<Observation> seen = stackalloc Observation[periods];
        for (int start = 0, episode = EpisodesPlayed; start < demand.Length; start += periods, episode++)
        {
            logging.DrawTargets(_targetRandom, episode, _targets);
            bool hadRecords = _shelf.Play(_targets, Setup.Problem.Costs, Setup.Opening, demand.Slice(start, periods), seen, ref _log);
            _log.Episodes += hadRecords ? 1 : 0;
            _byPeriod.Add(seen);
            _pooled.Add(seen);
            foreach (ILearner learner in _learners)
            {
                learner.Observe(seen);
                learner.Begin(episode + 1);
            }

            listener?.Invoke(0, episode, seen);
        }
    }

    protected override void SaveState(BinaryWriter writer)
    {
        writer.WriteValues([_shelf]);
        writer.WriteValues([_log]);
        _byPeriod.Save(writer);
        _pooled.Save(writer);
        Array.ForEach(_learners, learner => learner.Save(writer));
    }

    protected override void LoadState(BinaryReader reader)
    {
        reader.ReadValues(new Span<PaperShelf>(ref _shelf));
        _log = Score.Load(reader);
        _byPeriod.Load(reader);
        _pooled.Load(reader);
        Array.ForEach(_learners, learner => learner.Load(reader));
    }
}
