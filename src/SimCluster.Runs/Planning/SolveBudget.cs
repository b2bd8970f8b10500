namespace SimCluster.Runs;

/// <summary>
/// Decides which groups' real shelves get their exact optimum, and so have regret. It goes by estimates that depend on the scenario
/// alone, so the machine never decides which figures a run has.
/// </summary>
internal static class SolveBudget
{
    private const int Sampled = 16;

    /// <summary>Unasked, solving may add this share to the time of playing, if that is more than its plain allowance.</summary>
    private const double ShareOfPlay = 0.25;

    private static readonly Allowance Unasked = new(SecondsEach: 5, Seconds: 10, Bytes: 256 << 20);

    /// <summary>For a scenario with the learner optimal or a threshold on regret, which cannot do without.</summary>
    private static readonly Allowance Asked = new(SecondsEach: 300, Seconds: 1800, Bytes: 1 << 30);

    /// <summary>Marks the groups that are solved, the cheapest first, and returns the notes on those that are not.</summary>
    public static IEnumerable<PlanNote> Decide(Scenario scenario, Fleet[] fleets, StoredGroup[][] layouts)
    {
        Threshold? onRegret = scenario.Run.Thresholds.FirstOrDefault(threshold => threshold.Field.Needs == Figure.Regret);
        Need[] needs =
        [
            .. from cell in fleets.Index()
               from part in cell.Item.Groups.Index()
               where part.Item.HasRealShelf
               let optimal = cell.Item.Spec.Learners.ToList().FindIndex(learner => learner.Kind.Has(LearnerTraits.NeedsOptimum))
               select NeedOf(cell.Index, part.Index, part.Item, optimal, isAsked: optimal >= 0 || onRegret is not null),
        ];
        double playSeconds = 1e-6 * fleets.Zip(layouts).Sum(
            cell => cell.First.Spec.Episodes * cell.Second.Sum(group => group.ProductLocations * group.EpisodeMicroseconds));
        (double seconds, double bytes, Need? blank) = (0, 0, null);
        foreach (Need need in needs.OrderBy(need => (!need.IsAsked, need.Seconds)))
        {
            Allowance most = need.IsAsked ? Asked : Unasked with { Seconds = Math.Max(Unasked.Seconds, ShareOfPlay * playSeconds) };
            if (need.Obstacle is null && need.Each.IsSolvable && need.Each.Seconds <= most.SecondsEach
                && seconds + need.Seconds <= most.Seconds && bytes + need.Bytes <= most.Bytes)
            {
                (seconds, bytes) = (seconds + need.Seconds, bytes + need.Bytes);
                layouts[need.Cell][need.Group] = layouts[need.Cell][need.Group] with { IsSolved = true };
            }
            else
            {
                Refuse(scenario.Cells[need.Cell].Root, need, onRegret);
                blank = need;
            }
        }

        return needs.Length == 0 ? [] : [blank is null ? PathRegret : NoRegret(blank, scenario, layouts)];
    }

    private static PlanNote PathRegret => new("regret_is_path_regret", null,
        "On a real shelf, regret is path regret: what each order added to all future costs, over the best order for the shelf as it "
        + "stood. It depends on the demand that was drawn, and the paper's guarantees do not cover it.");

    private static PlanNote NoRegret(Need example, Scenario scenario, StoredGroup[][] layouts)
    {
        StoredGroup[] all = [.. layouts.SelectMany(groups => groups)];
        long blank = all.Where(group => group is { HasRealShelf: true, IsSolved: false }).Sum(group => (long)group.ProductLocations);
        bool isPartly = blank < all.Sum(group => (long)group.ProductLocations);
        string where = Scoreboard.LabelOf(scenario.Cells[example.Cell].Label, example.Name);
        return new PlanNote("regret_not_computed", blank,
            $"Regret is blank{(isPartly ? $" in {blank:N0} product-locations" : "")}, because{(where == "" ? "" : $" in {where}")} "
            + $"{example.Reason}. The learners are ranked by what they paid, and all of them met the same demand.");
    }

    private static void Refuse(Section root, Need need, Threshold? onRegret)
    {
        string why = $"needs the exact optimum, but{(need.Name == "" ? "" : $" in {need.Name}")} {need.Reason}.";
        string smaller = need.Obstacle is null ? $" Otherwise, make the problem smaller. {SupplySize.Cure}" : "";
        if (need.Optimal >= 0)
        {
            Combinations.LearnerKey(root, need.Optimal, "algorithm")
                .Reject($"optimal {why} Use informed, which is the planner with the true demand.{smaller}");
        }
        else if (onRegret is not null)
        {
            root["thresholds"].Reject($"{onRegret.Metric} {why} Use mean_realised_cost.{smaller}");
        }
    }

    private static Need NeedOf(int cell, int index, IFleetGroup group, int optimal, bool isAsked)
    {
        var need = new Need(cell, index, group.Name, optimal, isAsked, group.DifferentProblems);
        if (group.Spec.Warehouse is not null)
        {
            return need with { Obstacle = "the best orders cannot be worked out for shops that share a warehouse" };
        }

        if (group.Spec.Movement is not null || (group.Spec.Demand is HistorySpec { Resamples: false } && !isAsked))
        {
            return need with
            {
                Obstacle = group.Spec.Movement is null
                    ? "a replay has no true demand to work out the best orders from"
                    : "the best orders on a real shelf can be worked out only for demand that does not move",
            };
        }

        // A prime stride visits many products and many locations. Where the user has asked, no series may be found wanting later.
        int looked = isAsked && group is HistoryGroup ? group.ProductLocations : (int)Math.Min(Sampled, (4 * need.Problems) - 3);
        foreach (int place in Enumerable.Range(0, looked).Select(step => (int)(step * 1_000_000_007L % group.ProductLocations)))
        {
            ProductLocationSetup setup = group.Open(place, 1, input: null)[0].Setup;
            SupplySize size = SupplyOptimum.SizeOf(setup.Problem.Demand, setup.Problem.Costs, setup.Supply!);
            bool isWhole =
                setup.Grid.IsExact && setup.SupplySetup!.Rules.Pack == setup.Supply!.PackSize && double.IsInteger(setup.Opening.Steps);
            need = need with
            {
                Each = size.Seconds > need.Each.Seconds ? size : need.Each,
                Seconds = need.Seconds + (size.Seconds * need.Problems / looked),
                Bytes = need.Bytes + (size.KeptBytes * need.Problems / looked),
                Obstacle = need.Obstacle ?? (isWhole ? size.WhyUnbounded : "the best orders can be worked out only in whole items"),
            };
        }

        return need;
    }

    private sealed record Allowance(double SecondsEach, double Seconds, double Bytes);

    /// <param name="Cell">The index of the cell.</param>
    /// <param name="Group">The index of the group.</param>
    /// <param name="Name">The name of the group.</param>
    /// <param name="Optimal">The index of the learner that plays the optimum, or -1.</param>
    /// <param name="IsAsked">Whether the scenario cannot do without the optimum.</param>
    /// <param name="Problems">How many solves the group needs.</param>
    private sealed record Need(int Cell, int Group, string Name, int Optimal, bool IsAsked, double Problems)
    {
        /// <summary>The largest solve among those looked at.</summary>
        public SupplySize Each { get; init; }

        public double Seconds { get; init; }

        public double Bytes { get; init; }

        /// <summary>Why no amount of time would do, as a clause.</summary>
        public string? Obstacle { get; init; }

        public string Reason => Obstacle ?? (Problems > 1 && Each.IsSolvable
            ? $"the best orders would have to be worked out for {Problems:N0} different shelves, of up to {Each.States:N0} states each"
            : $"working out the best orders would take {Each.Describe().TrimEnd('.')}");
    }
}
