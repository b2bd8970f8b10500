namespace SimCluster.Core.Learning;

/// <summary>Whose records a learner may use beside its own.</summary>
internal enum Sharing
{
    None,
    Product,
    Fleet,
}

/// <summary>
/// A learner that can learn from the others in its pool. At a sharing episode, after it has observed that episode, every member adds
/// its summary to the sums, in a fixed order. Each is then given the totals, and only then replans.
/// </summary>
internal interface ISharingLearner
{
    /// <summary>The same for every member of a pool, and in every episode.</summary>
    int SummaryLength { get; }

    /// <summary>It must change nothing in the learner, because after a fault it may be asked again.</summary>
    void AddSummary(Span<double> sums);

    /// <summary>The totals include its own summary.</summary>
    void Borrow(ReadOnlySpan<double> pooled);
}
