namespace SimCluster.Testing;

/// <summary>Small scenarios with every learner in the catalogue, so that a new one is held to the same promises.</summary>
internal static class TestScenarios
{
    public static string Online(int episodes, string clock = "{}") => $$$"""
        name: online
        episodes: {{{episodes}}}
        periods: 3
        max_stock: 12
        opening_stock: carry
        costs: {holding: 1, lost_sale: {uniform: [2, 5], per: location}}
        demand: {type: poisson, mean: {uniform: [2, 4], per: product}}
        fleet:
          products: 4
          locations: 5
          groups:
            - {name: steady}
            - {name: seasonal, demand: {season: {amplitude: 0.4}} }
        clock: {{{clock}}}
        learners: [{{{LearnersThatAre(LearnerTraits.Online)}}}]
        """;

    public static string OfflineSweep(string clock = "{}") => $$$"""
        name: offline
        episodes: 30
        periods: 2
        max_stock: 10
        grid_points: 20
        costs: {holding: 1, lost_sale: 3}
        demand: {type: gamma, mean: 3, cv: 0.4}
        fleet: {products: 3, locations: 3}
        logging: {type: uniform, up_to: 8}
        sweep: {episodes: [11, 30]}
        clock: {{{clock}}}
        learners: [{{{LearnersThatAre(LearnerTraits.Offline)}}}]
        """;

    /// <summary>Real shelves beside the paper's, demand that moves, a late opening, and every way of sharing and forgetting.</summary>
    public static string Retail(int episodes, string clock = "{}", int storesOfLargest = 3) => $$$"""
        name: retail
        episodes: {{{episodes}}}
        warm_up: 2
        periods: 3
        max_stock: 12
        costs: {holding: 1, lost_sale: 4}
        demand: {type: poisson, mean: {choice: [2, 3], per: product}}
        fleet:
          products: 2
          locations: 3
          groups:
            - {name: solved, costs: {order: 2}, supply: {lead_time: 1, order_periods: [1, 3], pack_size: 2, capacity: 12} }
            - name: fresh
              costs: {waste: 2}
              supply: {lead_time: {uniform: [0, 4]}, shelf_life: 3, issue: {choice: [fifo, lifo]} }
              demand: {trend: 0.004, promotions: {chance: 0.2, lift: 1.5} }
            - {name: late, opens: 7, demand: {shifts: [{episode: 11, factor: 1.3}]} }
            - {name: large, products: 1, locations: {{{storesOfLargest}}} }
        clock: {{{clock}}}
        record: {first: 1}
        learners:
          - {name: lcb, algorithm: dp-lcb, confidence: tight, estimator: aggregated, share: product}
          - {name: thompson, algorithm: thompson, estimator: adaptive, share: fleet, share_every: 4, memory: 9}
          - {name: km, algorithm: kaplan-meier, share: fleet}
          - {algorithm: forecast, share: product}
          - {name: forecast-of-fleet, algorithm: forecast, share: fleet, share_every: 3}
          - {algorithm: moving-average, window: 4}
          - {algorithm: fixed, levels: 8, reorder_points: 5}
          - {algorithm: informed}
        """;

    /// <summary>Warehouses with every kind of term, for every kind of learner, beside a group that has none.</summary>
    public static string Chain(int episodes, string clock = "{}") => $$$"""
        name: chain
        episodes: {{{episodes}}}
        warm_up: 2
        periods: 3
        costs: {holding: 1, lost_sale: 6}
        demand: {type: poisson, mean: {uniform: [2, 5]}}
        fleet:
          products: 2
          locations: 3
          groups:
            - name: fresh
              costs: {waste: 2}
              supply: {lead_time: {uniform: [0, 2]}, shelf_life: 4, late: [0.8, 0.2], pack_size: {choice: [1, 2]} }
              warehouse: {lead_time: 2, holding: 0.2, shelf_life: 3, waste: 1, short: {chance: 0.2, share: 0.5} }
              demand: {promotions: {chance: 0.2, lift: 1.5} }
            - name: weekly
              opens: {choice: [1, 5], per: location}
              supply: {lead_time: 1, order_periods: {choice: [[1], [2], [1, 3]]}, min_order: 4}
              warehouse: {lead_time: {uniform: [1, 4]}, holding: 0.3, order: 9, late: [0.6, 0.3, 0.1], pack_size: 6, opening_stock: 20}
            - {name: direct, products: 1, supply: {lead_time: 1, late: [0.7, 0.3]} }
        clock: {{{clock}}}
        record: {first: 1}
        learners:
          - {algorithm: forecast}
          - {algorithm: thompson}
          - {algorithm: moving-average, window: 4}
          - {algorithm: fixed, levels: 12, warehouse_level: 70}
          - {algorithm: informed}
        """;

    /// <summary>Writes a sales file with blanks in it, and returns the path of a scenario that replays it.</summary>
    public static string History(ScratchFolder folder, string clock = "{}")
    {
        var random = new Random(5);
        IEnumerable<string> rows =
            from product in Enumerable.Range(1, 20)
            from day in Enumerable.Range(0, 90)
            let sales = random.Next(12) == 0 ? "" : $"{random.Next(4 + product)}"
            select $"p{product},shop,{new DateOnly(2024, 1, 1).AddDays(day):yyyy-MM-dd},{sales}";
        folder.Write("sales.csv", string.Join('\n', rows.Prepend("product,location,date,sales")));
        return folder.Write("history.yaml", $$$"""
            name: history
            periods: 3
            costs: {holding: 1, lost_sale: 3}
            demand: {type: history, file: sales.csv}
            clock: {{{clock}}}
            learners: [{{{LearnersThatAre(LearnerTraits.Online)}}}]
            """);
    }

    private static string LearnersThatAre(LearnerTraits use) => string.Join(
        ", ",
        from kind in LearnerCatalog.BuiltIn.Kinds
        where kind.Has(use)
        from option in OptionsOf(kind)
        let suffix = option.StartsWith("estimator") ? "-" + option.Split(' ')[1] : ""
        select $"{{name: {kind.Name}{suffix}, algorithm: {kind.Name}, {option}}}");

    private static string[] OptionsOf(LearnerKind kind) => kind switch
    {
        _ when kind.Has(LearnerTraits.AdaptiveEstimator) => ["estimator: period-wise", "estimator: aggregated", "estimator: adaptive"],
        _ when kind.Has(LearnerTraits.Estimator) => ["estimator: period-wise", "estimator: aggregated"],
        _ when kind.Has(LearnerTraits.GivenLevels) => ["levels: 3"],
        _ when kind.Has(LearnerTraits.Shares) => ["share: none"],
        _ => [""],
    };
}
