namespace SimCluster.Core.Forecasting;

/// <summary>
/// Notices demand that no negative binomial fits, such as demand that comes in two sizes. It keeps Thompson sampling's counts beside
/// the forecaster, and takes over while they give the records so far a higher likelihood than the forecasts did.
/// </summary>
internal sealed class WayOut(LearnerSettings settings, LearningTask task)
{
    /// <summary>A few episodes can repeat the same values by chance, and a draw from so few records is wild.</summary>
    private const int FirstCheck = 8;

    private int _episodes, _nextCheck = FirstCheck, _nextDraw;
    private double _adjustment;

    public ThompsonLearner Thompson { get; } = new(settings with { Estimator = Estimator.Adaptive }, task);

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

    /// <summary>Takes an episode before the forecaster does. The first one had no forecast, so the two start level after it.</summary>
    public void Observe(ReadOnlySpan<Observation> episode, Forecaster forecaster)
    {
        bool wasTaken = IsTaken;
        if (++_episodes >= _nextCheck)
        {
            // The counts cannot follow a change or borrow from other shops, and their draws explore, so they must be clearly better.
            double margin = 5 + Math.Sqrt((double)_episodes * task.Periods);
            double lead = Thompson.LogLikelihood() - forecaster.LogLikelihood - _adjustment;
            (IsTaken, _nextCheck) = (lead > margin, _episodes + 1 + (_episodes / (lead > margin ? 8 : 4)));

            // A lead that was won in one upheaval must not last once the forecasts are better again.
            _adjustment += Math.Max(lead - (1.5 * margin), 0);
        }

        Thompson.Observe(episode, choosesPooling: IsTaken && (!wasTaken || int.IsPow2(_episodes)));
        _adjustment = forecaster.HasRecords ? _adjustment : Thompson.LogLikelihood();
    }

    /// <summary>The counts leave out an episode that is known to stand out, so the forecaster's score for it counts for neither.</summary>
    public void Pass(double logLikelihood) => _adjustment -= logLikelihood;

    public void Save(BinaryWriter writer)
    {
        writer.WriteCounts([_episodes, _nextCheck, _nextDraw, IsTaken ? 1 : 0]);
        writer.Write(_adjustment);
        Thompson.Policy.Save(writer);
        Thompson.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        Span<int> counts = stackalloc int[4];
        reader.ReadCounts(counts);
        (_episodes, _nextCheck, _nextDraw, IsTaken, _adjustment) = (counts[0], counts[1], counts[2], counts[3] == 1, reader.ReadDouble());
        Thompson.Policy.Load(reader);
        Thompson.Load(reader);
    }
}
