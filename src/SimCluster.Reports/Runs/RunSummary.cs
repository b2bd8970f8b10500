namespace SimCluster.Reports;

/// <summary>All that is known of a finished run, but for its single product-locations.</summary>
internal sealed class RunSummary
{
    public RunSummary(RunPlan plan, FleetTally tally, FleetSamples samples, RunCurves curves, RunProgress progress, ProcessFigures process)
    {
        (Plan, Run, Samples, Performance) = (plan, progress.Run, samples, new Performance(progress.Load, process));
        var cells = new List<Scoreboard>();
        int first = 0;
        foreach (CellPlan cell in plan.Cells)
        {
            cells.Add(new Scoreboard(plan, tally, curves, first, cell, group: null));
            first += cell.ProductLocations;
        }

        Cells = cells;
        Groups = [.. cells.SelectMany(cell => cell.Groups)];
        Whole = cells.Count == 1 ? cells[0] : new Scoreboard(plan, tally, curves, 0, cell: null, group: null);
        Thresholds = [.. plan.Thresholds.Select(threshold => ThresholdResult.Of(threshold, cells, Performance))];
        ResultNotes = RunNotes.Of(plan, Whole, cells);
        Finding = RunFinding.Of(plan, Whole, cells);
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

    public FleetSamples Samples { get; }

    public Performance Performance { get; }

    public IReadOnlyList<ThresholdResult> Thresholds { get; }

    public bool ThresholdsHeld => Thresholds.All(threshold => threshold.Held);

    /// <summary>What the results call for, beside the plan's own notes.</summary>
    public IReadOnlyList<PlanNote> ResultNotes { get; }

    /// <summary>The result in one sentence.</summary>
    public string Finding { get; }
}
