using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>Each learner runs its own shelf against the same demand.</summary>
internal sealed class OnlineProductLocation(ProductLocationSetup setup, RandomSource random) : ProductLocation(setup)
{
    private readonly Player[] _players = [.. setup.Learners.Select((_, index) => setup.CreatePlayer(index, random))];

    /// <summary>Before it opens, a product-location loses nothing, so it has no gap.</summary>
    public override Reading Read(int learner, DecisionSampler sampler = default) => new(
        _players[learner].Score with { Gap = EpisodesPlayed < Setup.Opens ? 0 : _players[learner].Score.Gap }, EffectiveSampleSize: 0,
        _players[learner].Warehouse);

    public override Policy PolicyOf(int learner) => _players[learner].Learner.Policy;

    public override Player PlayerOf(int learner) => _players[learner];

    public override FinalLevels LevelsOf(int learner) => _players[learner] is ShelfPlayer real
        ? real.LevelsFor(EpisodesPlayed, Setup.BestLevels)
        : _players[learner].LevelsFor(EpisodesPlayed);

    public override double EffectiveSampleSize(int learner) => _players[learner] is PaperPlayer { Learner: IKeepsCensoredHistory counted }
        ? Coverage.EffectiveSampleSize(
            StockDistribution.AfterOrdering(Setup.ProblemOf(EpisodesPlayed).Demand.Cdf, PolicyOf(learner).Levels), counted.History)
        : double.NaN;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void PlayEpisodes(ReadOnlySpan<double> demand, EpisodeListener? listener, DecisionSampler sampler)
    {
        (int periods, int opens, int warmUp) = (Setup.Periods, Setup.Opens, Setup.WarmUp);
        Span<Observation> seen = stackalloc Observation[periods];
        seen.Fill(Observation.Missing);
        for (int start = 0, episode = EpisodesPlayed; start < demand.Length; start += periods, episode++)
        {
            for (int learner = 0; learner < _players.Length; learner++)
            {
                // An external learner's worker says what its time was.
                bool isTimed = sampler.Times(episode) && _players[learner].Learner is not ExternalLearner;
                if (episode < opens)
                {
                    _players[learner].Wait(episode, opens);
                }
                else if (_players[learner].Play(episode, demand.Slice(start, periods), seen, isTimed) is > 0 and long spent)
                {
                    sampler.Report!(learner, spent);
                }

                if (episode < warmUp)
                {
                    _players[learner].ClearTotals();
                }

                listener?.Invoke(learner, episode, seen);
            }
        }
    }

    protected override void SaveState(BinaryWriter writer)
    {
        foreach (Player player in _players)
        {
            player.Save(writer);
            player.Trace?.Save(writer);
        }
    }

    protected override void LoadState(BinaryReader reader)
    {
        foreach (Player player in _players)
        {
            player.Load(reader);
            player.Trace?.Load(reader);
        }
    }
}
