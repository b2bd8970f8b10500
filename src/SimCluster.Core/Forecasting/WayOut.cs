namespace SimCluster.Core.Forecasting;

/// <summary>
/// Notices demand that no negative binomial fits, such as demand that comes in two sizes. It keeps Thompson sampling's counts beside
/// the forecaster, and takes over while they give the records so far a higher likelihood than the forecasts did.
/// </summary>
internal sealed class WayOut(LearnerSettings settings, LearningTask task)
{
    /// <summary>A few episodes can repeat the same values by chance, and a draw from so few records is wild.</summary>
    private const int FirstCheck = 8;

    private readonly ILearner _counts =
        task.HasNoStatedCeiling ? new GrowingCounts(task, own => CountsFor(settings, own)) : CountsFor(settings, task);
    private int _episodes, _nextCheck = FirstCheck, _nextDraw;
    private double _adjustment;

    public ThompsonLearner Thompson => (ThompsonLearner)(_counts is GrowingGrid growing ? growing.Learner : _counts);

    public bool IsTaken { get; private set; }

    /// <summary>Draws differ little once there are many records, so they grow rarer.</summary>
    public ReadOnlySpan<int> Levels()
    {
        if (_episodes >= _nextDraw)
        {
            _nextDraw = _episodes + 1 + (_episodes / 32);
            Thompson.Replan();
        }

        return Thompson.Policy.Levels;
    }

    /// <summary>Gives an episode to the forecaster, and counts what that keeps of it. Says whether the level has changed.</summary>
    public bool Observe(Span<Observation> episode, ReadOnlySpan<Occasion> occasions, Forecaster forecaster)
    {
        bool wasTaken = IsTaken, hadRecords = forecaster.HasRecords;
        if (++_episodes >= _nextCheck)
        {
            // The counts cannot follow a change or borrow from other shops, and their draws explore, so they must be clearly better.
            double margin = 5 + Math.Sqrt((double)_episodes * task.Periods);
            double lead = Thompson.LogLikelihood() - forecaster.LogLikelihood - _adjustment;
            (IsTaken, _nextCheck) = (lead > margin, _episodes + 1 + (_episodes / (lead > margin ? 8 : lead > -margin ? 4 : 1)));

            // A lead that was won in one upheaval must not last once the forecasts are better again.
            _adjustment += Math.Max(lead - (1.5 * margin), 0);
        }

        bool hasChanged = forecaster.Observe(episode, occasions);
        Thompson.ChoosesPooling = IsTaken && (!wasTaken || int.IsPow2(_episodes));
        _counts.Observe(episode);

        // The first episode had no forecast, so the two start level after it.
        _adjustment = hadRecords ? _adjustment : Thompson.LogLikelihood();
        return hasChanged;
    }

    /// <summary>The same for an episode that is known to stand out. The counts leave it out, so its score counts for neither.</summary>
    public bool Pass(Span<Observation> episode, ReadOnlySpan<Occasion> occasions, Forecaster forecaster)
    {
        double before = forecaster.LogLikelihood;
        bool hasChanged = forecaster.Observe(episode, occasions);
        _adjustment -= forecaster.LogLikelihood - before;
        return hasChanged;
    }

    /// <summary>Counts never forget, so after a change of level they start again, level with the forecaster.</summary>
    public WayOut Anew(Forecaster forecaster) => new(settings, task) { _adjustment = -forecaster.LogLikelihood };

    public void Save(BinaryWriter writer)
    {
        writer.WriteCounts([_episodes, _nextCheck, _nextDraw, IsTaken ? 1 : 0]);
        writer.Write(_adjustment);
        Thompson.Policy.Save(writer);
        _counts.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        Span<int> counts = stackalloc int[4];
        reader.ReadCounts(counts);
        (_episodes, _nextCheck, _nextDraw, IsTaken, _adjustment) = (counts[0], counts[1], counts[2], counts[3] == 1, reader.ReadDouble());
        Thompson.Policy.Load(reader);
        _counts.Load(reader);
    }

    private static ThompsonLearner CountsFor(LearnerSettings settings, LearningTask task) =>
        new(settings with { Estimator = Estimator.Adaptive }, task);
}
