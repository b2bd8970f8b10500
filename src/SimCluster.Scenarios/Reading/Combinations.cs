namespace SimCluster.Scenarios;

/// <summary>Refuses keys that are each in order, but make no sense together. It runs again once any history has been read.</summary>
internal static class Combinations
{
    /// <summary><paramref name="realShelf"/> names what asks for a real shelf, or is null if nothing does.</summary>
    public static void Check(Section root, CellSpec cell, string? realShelf)
    {
        if (cell.Episodes > 0 && cell.WarmUp >= cell.Episodes)
        {
            root["warm_up"].Reject($"The run has {cell.Episodes} episodes, so none would be left to count. Lower this, or play more.");
        }

        if (cell.Logging is not null)
        {
            CheckLogging(root, cell, realShelf);
        }
        else if (realShelf is not null)
        {
            CheckLearners(root, cell, realShelf);
        }
    }

    /// <summary>The key of one learner, which may be absent.</summary>
    public static Field LearnerKey(Section root, int learner, string key) =>
        root["learners"].Items("", int.MaxValue)[learner].Child(key);

    private static void CheckLogging(Section root, CellSpec cell, string? realShelf)
    {
        string? clash = realShelf
            ?? (cell.WarmUp > 0 ? "warm_up"
                : cell.Groups.Any(group => group.Opens is not null) ? "a group's opens"
                : cell.Groups.Any(group => group.Movement is not null) ? "demand that moves (trend, year, shifts or promotions)"
                : cell.Learners.Any(learner => learner.Settings.Memory is not null) ? "a learner's memory"
                : cell.Learners.Any(learner => learner.Settings.Share != Sharing.None) ? "sharing"
                : null);
        if (clash is not null)
        {
            root["logging"].Reject(
                $"An offline study fits levels for the paper's shelf to one steady log, so logging cannot be used with {clash}. "
                + "Remove one of the two.");
        }
    }

    private static void CheckLearners(Section root, CellSpec cell, string realShelf)
    {
        IReadOnlyList<string> able = root.Field.Context.Catalog.NamesOf(kind => kind.Has(LearnerTraits.Supply));
        foreach ((int index, LearnerSpec learner) in cell.Learners.Index())
        {
            if (learner.Kind.Has(LearnerTraits.Online) && !learner.Kind.Has(LearnerTraits.Supply))
            {
                LearnerKey(root, index, "algorithm").Reject(
                    $"{learner.Kind.Name} has no model of demand to plan deliveries from, so it cannot be used with {realShelf}. "
                    + $"Use one of: {string.Join(", ", able)}.");
            }
        }
    }
}
