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
        HasSameCosts = !differences.Any(key => key.Steps is ["costs", ..]);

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

    /// <summary>With the same costs, the same demand gives each product-location the same optimal cost.</summary>
    public bool HasSameCosts { get; }

    public IReadOnlyList<(string Baseline, string Side)> Learners { get; }

    /// <summary>The learners that only one run has.</summary>
    public IReadOnlyList<string> LoneLearners { get; }

    private static bool DecidesDemand(string[] key) =>
        key is ["seed" or "repeats" or "episodes" or "periods" or "max_stock" or "grid_points" or "demand", ..];
}
