namespace SimCluster.Runs;

/// <summary>Works out from two runs' scenarios which learners correspond, and whether they met the same demand.</summary>
internal sealed class Pairing
{
    public Pairing(FinishedRun baseline, FinishedRun side)
    {
        // Only cells with the same label are compared, and there the swept keys have the same values whatever the rest of the file says.
        (string Key, string[] Steps)[] differences =
        [
            .. baseline.Scenario.Differences(side.Scenario)
                .Where(key => !baseline.Scenario.SweptKeys.Any(swept => KeyPath.Covers(swept, key.Key)))
                .Where(key => key.Steps is not ["fleet", "groups", var group, ..] || InBoth(group))
                .Select(key => (key.Key, key.Steps is ["fleet", "groups", _, .. var within] ? within : key.Steps)),
        ];
        DemandKeys = [.. differences.Where(key => DecidesDemand(key.Steps) && !IsMovedFile(key.Key)).Select(key => key.Key)];
        PriceKeys = [.. differences.Where(key => SetsPrices(key.Steps) && !IsMovedFile(key.Key)).Select(key => key.Key)];
        HasSameOptimum = PriceKeys.Count == 0 && !differences.Any(key => key.Steps is ["supply" or "warehouse" or "opening_stock", ..]);

        // Earlier releases wrote no warm_up if there was none.
        SpanKeys = [.. differences.Select(key => key.Key).Where(key => key is "periods" or "warm_up")
            .Where(key => (baseline.Scenario[key] ?? "0") != (side.Scenario[key] ?? "0"))];

        // Changing a learner's algorithm changes its default name, so one that is left over on each side is taken for the same.
        (string[] gone, string[] added) = ([.. baseline.Learners.Except(side.Learners)], [.. side.Learners.Except(baseline.Learners)]);
        bool isRenamed = gone.Length == 1 && added.Length == 1;
        Learners =
        [
            .. baseline.Learners.Where(name => isRenamed || !gone.Contains(name))
                .Select(name => (name, gone.Contains(name) ? added[0] : name)),
        ];
        LoneLearners = isRenamed ? [] : [.. gone, .. added];

        bool InBoth(string group) => baseline.Scenario.HasGroup(group) && side.Scenario.HasGroup(group);

        // Two checkouts keep one sales file under different paths. The optimal costs show later whether it is really the same.
        bool IsMovedFile(string key) => baseline.Scenario[key] is { } first && side.Scenario[key] is { } second
            && Path.GetFileName(first.Trim('"')) == Path.GetFileName(second.Trim('"'));
    }

    /// <summary>The keys that differ and that decide what demand is drawn. If there are any, the results cannot be paired.</summary>
    public IReadOnlyList<string> DemandKeys { get; }

    /// <summary>The keys that differ and that say what stock, lost sales, orders or waste cost.</summary>
    public IReadOnlyList<string> PriceKeys { get; }

    /// <summary>The keys that differ and that, with the episodes played, decide how much time a total covers.</summary>
    public IReadOnlyList<string> SpanKeys { get; }

    /// <summary>With the same costs and supply, the same demand gives each product-location the same optimal cost.</summary>
    public bool HasSameOptimum { get; }

    public IReadOnlyList<(string Baseline, string Side)> Learners { get; }

    /// <summary>The learners that only one run has.</summary>
    public IReadOnlyList<string> LoneLearners { get; }

    private static bool SetsPrices(string[] key) => key is ["costs", ..] or ["demand", "cost_file"] or ["warehouse", "holding" or "order"];

    private static bool DecidesDemand(string[] key) =>
        key is ["seed" or "repeats" or "episodes" or "periods" or "max_stock" or "grid_points" or "demand", ..];
}
