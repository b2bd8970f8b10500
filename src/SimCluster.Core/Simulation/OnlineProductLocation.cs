using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>Each learner runs its own shelf against the same demand.</summary>
internal sealed class OnlineProductLocation(ProductLocationSetup setup, RandomSource random) : ProductLocation(setup)
{
    private readonly OnlinePlayer[] _players =
        [.. setup.Learners.Select((_, index) => new OnlinePlayer(setup.CreateLearner(index, random), setup.Problem))];

    public override Reading Read(int learner, DecisionSampler sampler = default) => new(_players[learner].Score, EffectiveSampleSize: 0);

    public override Policy PolicyOf(int learner) => _players[learner].Learner.Policy;

    public override double EffectiveSampleSize(int learner) => _players[learner].Learner is IKeepsCensoredHistory counted
        ? Coverage.EffectiveSampleSize(StockDistribution.AfterOrdering(Setup.Problem.Demand.Cdf, PolicyOf(learner).Levels), counted.History)
        : double.NaN;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void PlayEpisodes(ReadOnlySpan<double> demand, EpisodeListener? listener, DecisionSampler sampler)
    {
        int periods = Setup.Periods;
        Span<Observation> seen = stackalloc Observation[periods];
        for (int learner = 0; learner < _players.Length; learner++)
        {
            for (int start = 0, episode = EpisodesPlayed; start < demand.Length; start += periods, episode++)
            {
                long spent =
                    _players[learner].Play(Setup.Problem, Setup.Opening, demand.Slice(start, periods), seen, sampler.Times(episode));
                if (spent > 0)
                {
                    sampler.Report!(learner, spent);
                }

                listener?.Invoke(learner, episode, seen);
            }
        }
    }

    protected override void SaveState(BinaryWriter writer) => Array.ForEach(_players, player => player.Save(writer));

    protected override void LoadState(BinaryReader reader) => Array.ForEach(_players, player => player.Load(reader));
}
