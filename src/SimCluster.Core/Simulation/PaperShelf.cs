using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>The stock with which each episode opens: a fixed amount in steps, or what the last episode left.</summary>
internal readonly record struct OpeningStock(double Steps, bool CarriesOver);

/// <summary>
/// The paper's shelf: one with no lead time, which is set back to its opening stock for each episode. Real stock meets the unrounded
/// demand and pays the costs. The learner sees the paper's shadow stock, which loses each period's sales rounded up. With whole-number
/// demand the two are equal. Checkpoints store these fields in this order.
/// </summary>
internal struct PaperShelf
{
    public double Real;
    public double Shadow;

    /// <summary>Plays one episode, and writes what the learner sees of it. Says whether any period had a record.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Play(
        Policy policy, InventoryCosts costs, OpeningStock opening, ReadOnlySpan<double> demand, Span<Observation> seen, ref Score score)
    {
        if (ToppedUpEpisode.TryPlay(policy, costs, opening.CarriesOver ? Real : opening.Steps, demand, seen, ref score, out double left))
        {
            (Real, Shadow) = (left, left);
            return true;
        }

        return PlayInTurn(policy, costs, opening, demand, seen, ref score, mayHurry: true);
    }

    /// <summary>The same for any episode, one period after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool PlayInTurn(
        Policy policy, InventoryCosts costs, OpeningStock opening, ReadOnlySpan<double> demand, Span<Observation> seen, ref Score score,
        bool mayHurry = false)
    {
        (Real, Shadow) = opening.CarriesOver ? (Real, Shadow) : (opening.Steps, Math.Floor(opening.Steps));
        var shelf = new Shelf(costs.PaperShelf, [Real, 0]);
        Score episode = default;
        if (mayHurry && !policy.IsTable && Real == Shadow && WholeShelfEpisode.TryPlay(shelf, policy.Levels, [], demand, seen, ref episode))
        {
            Shadow = shelf.ByAge[0];
        }
        else
        {
            PlayPeriods(shelf, policy, demand, seen, ref episode);
        }

        Real = shelf.ByAge[0];
        score.AddEpisode(episode);
        return episode.Periods > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlayPeriods(Shelf shelf, Policy policy, ReadOnlySpan<double> demand, Span<Observation> seen, ref Score score)
    {
        for (int period = 0; period < demand.Length; period++)
        {
            seen[period] = Observation.Missing;
            if (!double.IsNaN(demand[period]))
            {
                int stock = policy.OrderUpTo(period, (int)Shadow), sales = (int)double.MinNative(stock, Math.Ceiling(demand[period]));
                Step.Close(shelf, period, wanted: stock - shelf.OnHand, demand[period], ref score);
                (seen[period], Shadow) = (new Observation(stock, sales), stock - sales);
            }
        }
    }
}
