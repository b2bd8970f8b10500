namespace SimCluster.Scenarios;

/// <summary>The figures that a run can have. The lower the better, for the first three.</summary>
[Flags]
internal enum Figure
{
    None = 0,
    Regret = 1,
    Gap = 2,
    RealisedCost = 4,

    /// <summary>What happened on the learner's own shelf: the fill rate, stock-outs and time at max_stock.</summary>
    Shelf = 8,

    /// <summary>How well a log of someone else's stock covers the levels that the optimal policy holds.</summary>
    Coverage = 16,
}

/// <summary>How a run is scored. Writers and pages read this, and never ask what kind of run it is.</summary>
/// <param name="Kind">Its name in summary.json.</param>
/// <param name="Figures">The figures that exist. The others are blank in every output.</param>
/// <param name="Ranked">The figure that ranks the learners.</param>
/// <param name="Exact">The figure that is computed from the true demand, and that curves follow with an interval.</param>
internal sealed record Scoring(string Kind, Figure Figures, Figure Ranked, Figure Exact)
{
    private const Figure OfPlay = Figure.Regret | Figure.Gap | Figure.RealisedCost | Figure.Shelf;

    /// <summary>Learners choose their own stock, against demand whose distribution is known.</summary>
    public static Scoring Online { get; } = new("online", OfPlay, Figure.Regret, Figure.Regret);

    /// <summary>Learners meet a recorded history in its own order. No true distribution is known, so what they paid ranks them.</summary>
    public static Scoring Replay { get; } = new("replay", OfPlay, Figure.RealisedCost, Figure.Regret);

    /// <summary>A logging policy chooses the stock, and learners are fitted to its log. They never play, so they have no regret.</summary>
    public static Scoring Offline { get; } = new("offline", Figure.Gap | Figure.Coverage, Figure.Gap, Figure.Gap) { FitsToLog = true };

    /// <summary>Whether episodes count the length of a log. Each point of a curve then costs a fit.</summary>
    public bool FitsToLog { get; init; }

    /// <summary>Whether recorded history stands in for the true demand, be it replayed or resampled.</summary>
    public bool IsInSample { get; init; }

    /// <summary>The column of units.csv that ranks the learners.</summary>
    public string RankedColumn => Ranked switch { Figure.Regret => "regret", Figure.Gap => "final_gap", _ => "realised_cost" };

    public string RankedWords => Words(Ranked);

    public string ExactWords => Words(Exact);

    public static double Read(Figure figure, in Score score) =>
        figure switch { Figure.Regret => score.Regret, Figure.Gap => score.Gap, _ => score.RealisedCost };

    public bool Has(Figure figure) => Figures.HasFlag(figure);

    /// <summary>The value if the run has this figure, and otherwise NaN.</summary>
    public double Keep(Figure figure, double value) => Has(figure) ? value : double.NaN;

    private string Words(Figure figure) =>
        figure switch { Figure.Regret => IsInSample ? "in-sample regret" : "regret", Figure.Gap => "gap", _ => "realised cost" };
}
