namespace SimCluster.Runs;

/// <summary>Brings a stored plan up to the current version as it is opened, so that nothing else need know of the earlier ones.</summary>
internal static class PlanMigration
{
    public static StoredPlan Upgrade(StoredPlan plan, LearnerCatalog catalog) => plan.Version == 1 ? FromVersion1(plan, catalog) : plan;

    /// <summary>Formats 1 and 2 wrote version 1, which left some defaults to the reader.</summary>
    private static StoredPlan FromVersion1(StoredPlan plan, LearnerCatalog catalog)
    {
        var scenario = new Scenario(plan.Scenario, "stored scenario", folder: "", [], Purpose.Restore, catalog, OldDefaults.OfFormat(2));
        return (plan with { Cells = [.. plan.Cells.Select(WithSources)] }).Settling(scenario);
    }

    /// <summary>In format 1, each of the scenario's groups was one group of the plan.</summary>
    private static StoredCell WithSources(StoredCell cell) =>
        cell with { Groups = [.. cell.Groups.Select((group, place) => group with { Source = group.Source ?? place })] };
}
