namespace SimCluster.Core.Learning;

/// <summary>A way to bound the CDF from the counts of a <see cref="CensoredHistory"/>. A <see cref="Confidence"/> chooses one.</summary>
internal abstract class ConfidenceBound
{
    /// <summary>Whether dp-lcb would solve in so many episodes that a <see cref="ModelCeiling"/> is worth its memory.</summary>
    public virtual bool NeedsCeiling => false;

    /// <summary>The bound for a single fit to a log with this many episodes.</summary>
    public static ConfidenceBound Offline(LearnerSettings settings, LearningTask task) =>
        For(settings, task, (double)task.MaxStock * task.Periods * Math.Max(task.Episodes, 1));

    /// <summary>The bound that must hold in every episode of a run.</summary>
    public static ConfidenceBound Online(LearnerSettings settings, LearningTask task) =>
        For(settings, task, (double)task.MaxStock * task.Periods * task.Episodes * task.Episodes);

    /// <summary>Fills a model that expects too little demand, so its levels are low.</summary>
    public abstract void Upper(CensoredHistory history, CdfTable model);

    /// <summary>Fills a model that expects too much demand, so its levels are high.</summary>
    public abstract void Lower(CensoredHistory history, CdfTable model);

    /// <summary>
    /// Raises a model to <see cref="Lower"/> after more records. A bound can rise only at the levels where one of them has shown demand
    /// to be no higher. Those stretches may be overwritten, and values that the solver would not read may be left behind.
    /// </summary>
    /// <returns>Whether a value rose from zero, which moves the least demand, or rose within or across the deciding range.</returns>
    public abstract bool Raise(CensoredHistory history, Span<Stretch> shown, CdfTable model, (double Lowest, double Highest) deciding);

    /// <summary>Whether the upper bound at a level owes more to the safety margin than to the records.</summary>
    public abstract bool MarginOutweighs(int atMost, int revealing);

    private static ConfidenceBound For(LearnerSettings settings, LearningTask task, double papersEvents) => settings.Confidence.IsTight
        ? new TightBound((double)task.MaxStock * task.RowsFor(settings.Estimator), settings.Delta)
        : new RadiusBound(settings.Confidence, papersEvents, settings.Delta);
}
