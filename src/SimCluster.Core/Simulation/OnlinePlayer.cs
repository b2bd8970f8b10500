using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>A learner that chooses its own stock, with its shelf and its score.</summary>
internal sealed class OnlinePlayer
{
    private Shelf _shelf;
    private Score _score;
    private bool _isAtMaxStock;

    public OnlinePlayer(ILearner learner, InventoryProblem problem)
    {
        Learner = learner;
        UpdateGap(problem);
    }

    public ILearner Learner { get; }

    public Score Score => _score;

    /// <summary>Plays one episode and learns from it. <paramref name="seen"/> receives its records.</summary>
    /// <returns>The learner's own time in Stopwatch ticks, or 0 if it was not timed.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Play(
        InventoryProblem problem, OpeningStock opening, ReadOnlySpan<double> demand, Span<Observation> seen, bool isTimed = false)
    {
        if (!_shelf.Play(Learner.Policy, problem.Costs, opening, demand, seen, ref _score))
        {
            return 0;
        }

        _score.Regret += _score.Gap;
        _score.Episodes++;
        _score.EpisodesAtMaxStock += _isAtMaxStock ? 1 : 0;
        long started = isTimed ? Stopwatch.GetTimestamp() : 0;
        Learner.Observe(seen);
        bool hasChanged = Learner.Replan();
        long spent = isTimed ? Stopwatch.GetTimestamp() - started : 0;
        if (hasChanged)
        {
            UpdateGap(problem);
        }

        return spent;
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues([_shelf]);
        writer.WriteValues([_score]);
        writer.Write(_isAtMaxStock);
        Learner.Policy.Save(writer);
        Learner.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        reader.ReadValues(new Span<Shelf>(ref _shelf));
        reader.ReadValues(new Span<Score>(ref _score));
        _isAtMaxStock = reader.ReadBoolean();
        Learner.Policy.Load(reader);
        Learner.Load(reader);
    }

    /// <summary>A gap changes only with the policy, so it is worked out only then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateGap(InventoryProblem problem)
    {
        _score.Gap = problem.Gap(Learner.Policy);
        ReadOnlySpan<int> levels = Learner.Policy.Levels;
        int maxStock = problem.Demand.MaxStock, periodsAtMaxStock = 0;
        for (int period = 0; period < levels.Length; period++)
        {
            periodsAtMaxStock += levels[period] == maxStock && problem.OptimalLevels[period] < maxStock ? 1 : 0;
        }

        _isAtMaxStock = 2 * periodsAtMaxStock > levels.Length;
    }
}
