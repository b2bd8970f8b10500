namespace SimCluster.Core.Supply;

/// <summary>What it would take to solve a problem exactly. All are estimates, and depend on the problem alone.</summary>
/// <param name="States">The states of the shelf and the open orders, over the periods that differ.</param>
/// <param name="Seconds">The CPU time of a solve.</param>
/// <param name="SolvingBytes">The memory that a solve needs while it runs.</param>
/// <param name="KeptBytes">The memory that its answer holds.</param>
/// <param name="WhyUnbounded">Why the problem has no optimum, as a clause, or null. The other figures are then infinite.</param>
internal readonly record struct SupplySize(
    double States, double Seconds, double SolvingBytes, double KeptBytes, string? WhyUnbounded = null)
{
    public const string Cure = "Shorten the lead time or the shelf life, or use larger packs, fewer order periods or a capacity.";

    private const double MostSeconds = 300, MostBytes = 1.5e9, Largest = 1e250;

    /// <summary>Whether a solve may be tried at all.</summary>
    public bool IsSolvable => Seconds <= MostSeconds && SolvingBytes <= MostBytes;

    public string Describe() => FormattableString.Invariant(States switch
    {
        < 1e9 => (FormattableString)$"about {States:N0} states, which is too many.",
        < Largest => $"about {States:0.#e0} states, which is too many.",
        _ => $"more than {Largest:0e0} states, which is too many.",
    });

    public static SupplySize Of(SupplyProblem problem) => StateBounds.WhyNone(problem) is { } reason
        ? new SupplySize(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity, reason)
        : Of(problem, StateBounds.For(problem));

    public static SupplySize Of(SupplyProblem problem, StateBounds bounds)
    {
        SupplyTerms terms = problem.Terms;
        double states = 0, choices = 0, outcomes = 0, products = 0, mean = 0, variance = 0;
        for (int period = 0; period < problem.Periods; period++)
        {
            // The count is the smaller of a box, with each batch on its own, and a simplex, with their sum bounded.
            double box = 1, simplex = 1, reach = bounds.Position, places = 0, onShelf = 0;
            for (int place = 0; place < problem.Width; place++)
            {
                if (problem.HasBatch(period, place))
                {
                    int multiple = problem.MultipleAt(place);
                    (places, onShelf, reach) = (places + 1, onShelf + (place < terms.Ages ? 1 : 0), reach + multiple);
                    box = Math.Min(box * ((bounds.Batch / multiple) + 1), Largest);
                    simplex = Math.Min(simplex * reach / (places * multiple), Largest);
                }
            }

            PeriodDemand demand = problem.Demand(period);
            double count = Math.Min(box, simplex), typical = Math.Min(bounds.Position / (places + 1), bounds.Batch / 2.0);
            double room = Math.Min(bounds.Position - (places * typical), bounds.Batch);
            double orders = 1 + (terms.OrdersIn(period) ? room / terms.PackSize : 0);
            double sales = 1 + Math.Clamp((onShelf * typical) - (demand.Least / 2.0), 0, demand.Most - demand.Least);
            (states, choices, outcomes) = (states + count, choices + (count * orders), outcomes + (count * sales));
            products += count * sales * (terms.LeadTime == 0 ? 1 : orders);
            (mean, variance) = (mean + (demand.Mean / problem.Periods), variance + (demand.Variance / problem.Periods));
        }

        // Values settle once the highest stock has sold or expired, and once chance has blurred the timing of large orders.
        double lasts = Math.Min(bounds.Position / Math.Max(mean, 1e-9), terms.ShelfLife ?? int.MaxValue);
        double lot = Math.Max(terms.LeastOrder, terms.OrderCost > 0 ? (bounds.Position - (mean * (terms.LeadTime + 1))) / 2 : 0);
        double blurs = lot >= mean * terms.ShelfLife
            ? 12 * lasts * lasts
            : Math.Min(lot * lot / Math.Max(variance, 1e-9), 10 * lasts * lasts);
        double sweeps = 10 + (((12 * (terms.LeadTime + 1)) + (3 * lasts) + blurs) / problem.Periods);
        double nanoseconds =
            (outcomes * (20 + (4 * problem.Width))) + (sweeps * ((10 * states) + (2 * outcomes) + choices + (0.25 * products)));
        double kept = (16 * states) + (4 * choices) + (4.0 * problem.Periods * problem.Width * bounds.Position);
        return new SupplySize(states, 2e-5 + (1e-9 * nanoseconds), kept + (32 * states) + (4 * outcomes), kept);
    }
}
