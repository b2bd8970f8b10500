namespace SimCluster.Scenarios;

/// <summary>How a run is scored. Writers and pages read this, and never ask what kind of run it is.</summary>
/// <param name="Kind">Its name in summary.json.</param>
/// <param name="Figures">The figures that exist. The others are blank in every output.</param>
/// <param name="Ranked">The figure that ranks the learners.</param>
/// <param name="Exact">The figure that curves follow with an interval. Wherever it can be, it is one from the true demand.</param>
internal sealed record Scoring(string Kind, Figure Figures, Figure Ranked, Figure Exact)
{
    private const Figure OfPlay = Figure.Regret | Figure.Gap | Figure.RealisedCost | Figure.Shelf | Figure.OptimalLevels;
    private const Figure OfPaper = Figure.Regret | Figure.Gap | Figure.OptimalLevels;

    /// <summary>Learners choose their own stock, against demand whose distribution is known.</summary>
    public static Scoring Online { get; } = new("online", OfPlay, Figure.Regret, Figure.Regret);

    /// <summary>Learners meet a recorded history in its own order. No true distribution is known, so what they paid ranks them.</summary>
    public static Scoring Replay { get; } = new("replay", OfPlay, Figure.RealisedCost, Figure.Regret);

    /// <summary>A logging policy chooses the stock, and learners are fitted to its log. They never play, so they have no regret.</summary>
    public static Scoring Offline { get; } =
        new("offline", Figure.Gap | Figure.Coverage | Figure.OptimalLevels, Figure.Gap, Figure.Gap) { FitsToLog = true };

    /// <summary>Whether episodes count the length of a log. Each point of a curve then costs a fit.</summary>
    public bool FitsToLog { get; init; }

    /// <summary>Whether recorded history stands in for the true demand, be it replayed or resampled.</summary>
    public bool IsInSample { get; init; }

    /// <summary>
    /// Whether some product-locations have a real shelf. They leave blank what only the paper's shelf has, while the others still give it.
    /// </summary>
    public bool HasRealShelf { get; private init; }

    /// <summary>The column of units.csv that ranks the learners.</summary>
    public string RankedColumn => Ranked switch { Figure.Regret => "regret", Figure.Gap => "final_gap", _ => "realised_cost" };

    public string RankedWords => Words(Ranked);

    public string ExactWords => Words(Exact);

    public static double Read(Figure figure, in Score score) =>
        figure switch { Figure.Regret => score.Regret, Figure.Gap => score.Gap, _ => score.RealisedCost };

    public bool Has(Figure figure) => Figures.HasFlag(figure);

    /// <summary>Whether at least some product-locations may have this figure. It is NaN in those that lack it.</summary>
    public bool MayHave(Figure figure) => (Figures | (HasRealShelf ? OfPaper : Figure.None)).HasFlag(figure);

    /// <summary>The value if the run may have this figure, and otherwise NaN.</summary>
    public double Keep(Figure figure, double value) => MayHave(figure) ? value : double.NaN;

    /// <summary>A metric of some product-locations, or NaN if the run has none.</summary>
    public double ValueOf(SummaryMetric metric, in Tally sums) => Keep(metric.Needs, metric.Of!(sums));

    /// <summary>The same kind of run with real shelves. Unless all of them have been solved, what was paid ranks the learners.</summary>
    public Scoring OnRealShelves(bool areSolved) => this with
    {
        HasRealShelf = true,
        Figures = (Figures & ~OfPaper) | (areSolved ? Figure.Regret : Figure.None),
        Ranked = areSolved ? Ranked : Figure.RealisedCost,
        Exact = areSolved ? Exact : Figure.RealisedCost,
    };

    public Scoring WithWarehouses() => this with { Figures = Figures | Figure.Warehouse };

    private string Words(Figure figure) => figure switch
    {
        Figure.Regret => $"{(IsInSample ? "in-sample " : "")}{(HasRealShelf ? "path " : "")}regret",
        Figure.Gap => "gap",
        _ => "realised cost",
    };
}
