namespace SimCluster.Runs;

/// <summary>One run of a capacity search.</summary>
/// <param name="Load">The pace, or the value of the key that is varied.</param>
/// <param name="Failure">Why it did not hold, or null if it did.</param>
/// <param name="Figures">The numbers in its summary's performance. A run that was refused has none.</param>
internal sealed record Trial(double Load, string? Failure, IReadOnlyDictionary<string, double> Figures)
{
    public bool Held => Failure is null;

    /// <summary>The metric of the threshold that failed.</summary>
    public string? FailedMetric { get; init; }

    /// <summary>The thresholds on learners' results that failed. They are no part of the search.</summary>
    public IReadOnlyList<string> OtherFailures { get; init; } = [];

    /// <summary>The share of the silos' CPU time that the learners' own decisions took.</summary>
    public double LearnersShare { get; init; } = double.NaN;

    /// <summary>The mean time of one decision, by learner.</summary>
    public IReadOnlyDictionary<string, double> DecisionSeconds { get; init; } = new Dictionary<string, double>();

    public double this[string figure] => Figures.GetValueOrDefault(figure, double.NaN);
}
