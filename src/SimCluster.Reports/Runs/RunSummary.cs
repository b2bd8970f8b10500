namespace SimCluster.Reports;

/// <summary>All that is known of a finished run, but for its single product-locations.</summary>
internal sealed class RunSummary
{
    public RunSummary(
        RunPlan plan, FleetResults fleet, FleetSamples samples, RunCurves curves, RunProgress progress, ProcessFigures process)
    {
        (Plan, Run, Samples, Performance) = (plan, progress.Run, samples, new Performance(plan, progress.Load, process));
        var cells = new List<Scoreboard>();
        int first = 0;
        foreach (CellPlan cell in plan.Cells)
        {
            cells.Add(new Scoreboard(plan, fleet, curves, first, cell, group: null));
            first += cell.ProductLocations;
        }

        Cells = cells;
        Groups = [.. cells.SelectMany(cell => cell.Groups)];
        Whole = cells.Count == 1 ? cells[0] : new Scoreboard(plan, fleet, curves, 0, cell: null, group: null);
        Comparison.AllowForTheirNumber(CellsAndGroups.SelectMany(board => board.Comparisons));
        IsAborted = progress.IsAborted;
        IEnumerable<ThresholdResult> judged = plan.Thresholds.Select(one => ThresholdResult.Of(one, cells, Performance));
        Thresholds = [.. IsAborted ? progress.Thresholds.Zip(judged, (settled, atEnd) => settled.AtAbort(atEnd)) : judged];
        ResultNotes =
            [.. RunNotes.OnUserCode(progress), .. RunNotes.OnClock(plan, progress, Thresholds), .. RunNotes.Of(plan, Whole, cells)];
        Grid = new SweepGrid(plan);
        Crossovers = Crossover.OfPairs(Grid, CellsAndGroups);
        Boundary = cells.Count > 1 && Whole.Ranking.Count > 1 ? new Boundary(this) : null;
        Finding = cells.Count > 1 ? SweepFinding.Of(this) : RunFinding.Of(plan, Whole);
    }

    public RunPlan Plan { get; }

    public string Run { get; }

    public Scoreboard Whole { get; }

    /// <summary>Without a sweep there is one, the same as <see cref="Whole"/>.</summary>
    public IReadOnlyList<Scoreboard> Cells { get; }

    /// <summary>Of every cell that has several.</summary>
    public IReadOnlyList<Scoreboard> Groups { get; }

    public bool IsSweep => Plan.SweptKeys.Count > 0;

    /// <summary>Each cell, followed by its groups.</summary>
    public IEnumerable<Scoreboard> CellsAndGroups => Cells.SelectMany(cell => cell.Groups.Prepend(cell));

    /// <summary>How each learner got over each shift in demand, in the whole fleet and in each group.</summary>
    public IEnumerable<(Scoreboard Board, LearnerFigures Learner, Recovery Recovery)> Recoveries =>
        CellsAndGroups.SelectMany(board => Recovery.In(Plan, board), (board, found) => (board, found.Learner, found.Recovery));

    public SweepGrid Grid { get; }

    public IReadOnlyList<Crossover> Crossovers { get; }

    /// <summary>Null unless this is a sweep with learners to compare.</summary>
    public Boundary? Boundary { get; }

    public FleetSamples Samples { get; }

    public Performance Performance { get; }

    public IReadOnlyList<ThresholdResult> Thresholds { get; }

    public bool ThresholdsHeld => !Thresholds.Any(threshold => threshold.HasFailed);

    /// <summary>Whether a threshold ended the run early. The plan then has only the episodes that were played.</summary>
    public bool IsAborted { get; }

    /// <summary>What the results call for, beside the plan's own notes.</summary>
    public IReadOnlyList<PlanNote> ResultNotes { get; }

    /// <summary>The result in a sentence or two.</summary>
    public string Finding { get; }

    /// <summary>All that there is to say of the result, with the headline first.</summary>
    public string[] Findings => Cells.Count > 1 ? SweepFinding.InFull(this) : RunFinding.InFull(Plan, Whole);
}
