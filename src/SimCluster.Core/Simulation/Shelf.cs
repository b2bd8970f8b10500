using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>The stock with which each episode opens: a fixed amount in steps, or what the last episode left.</summary>
internal readonly record struct OpeningStock(double Steps, bool CarriesOver);

/// <summary>
/// The stock of one learner, in steps of the grid. Real stock meets the unrounded demand and pays the costs. The learner sees the
/// paper's shadow stock, which loses each period's sales rounded up. With whole-number demand the two are equal.
/// </summary>
internal struct Shelf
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

        return PlayInTurn(policy, costs, opening, demand, seen, ref score);
    }

    /// <summary>The same for any episode, one period after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool PlayInTurn(
        Policy policy, InventoryCosts costs, OpeningStock opening, ReadOnlySpan<double> demand, Span<Observation> seen, ref Score score)
    {
        ReadOnlySpan<double> holding = costs.Holding[..demand.Length], lostSale = costs.LostSale[..demand.Length];
        ReadOnlySpan<int> levels = policy.Levels[..demand.Length];
        seen = seen[..demand.Length];
        (double real, double shadow) = opening.CarriesOver ? (Real, Shadow) : (opening.Steps, Math.Floor(opening.Steps));
        double cost = 0, holdingCost = 0, demanded = 0, sold = 0, held = 0;
        int stockOuts = 0, shortages = 0, orders = 0, missing = 0;

        // Doubles throughout, since their minimum and maximum need no branch, and a stock-out is a coin toss.
        for (int period = 0; period < demand.Length; period++)
        {
            double wanted = demand[period];
            if (double.IsNaN(wanted))
            {
                seen[period] = Observation.Missing;
                missing++;
                continue;
            }

            shadow = policy.IsTable
                ? policy.OrderUpTo(period, double.ConvertToIntegerNative<int>(shadow))
                : double.MaxNative(shadow, levels[period]);
            orders += shadow > real ? 1 : 0;
            real = double.MaxNative(real, shadow);
            double sales = double.MinNative(real, wanted), shadowSales = double.MinNative(shadow, Math.Ceiling(wanted));
            seen[period] = new Observation(double.ConvertToIntegerNative<int>(shadow), double.ConvertToIntegerNative<int>(shadowSales));
            real -= sales;
            shadow -= shadowSales;

            cost += (holding[period] * real) + (lostSale[period] * (wanted - sales));
            holdingCost += holding[period] * real;
            held += real;
            demanded += wanted;
            sold += sales;
            stockOuts += real <= 0 ? 1 : 0;
            shortages += wanted > sales ? 1 : 0;
        }

        (Real, Shadow) = (real, shadow);
        score.RealisedCost += cost;
        score.Demand += demanded;
        score.Sales += sold;
        score.StockOuts += stockOuts;
        score.Periods += demand.Length - missing;
        score.Ledger.HoldingCost += holdingCost;
        score.Ledger.LostSaleCost += cost - holdingCost;
        score.Ledger.Stock += held;
        score.Ledger.Orders += orders;
        score.Ledger.ShortPeriods += shortages;
        return missing < demand.Length;
    }
}
