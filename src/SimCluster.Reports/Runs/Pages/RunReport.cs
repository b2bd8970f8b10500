namespace SimCluster.Reports;

/// <summary>report.html. Every table and chart has a cap, so its size has a limit whatever the fleet or the sweep.</summary>
internal sealed class RunReport(RunSummary summary)
{
    private const int MostRows = 100, MostSmallCharts = 8, LongestScenario = 100_000;

    private readonly RunPlan _plan = summary.Plan;
    private readonly Scoring _scoring = summary.Plan.Scoring;
    private readonly HtmlPage _page = new($"{summary.Plan.Name}: {Phrases.Size(summary.Plan)}");

    private bool HasManyCells => summary.Cells.Count > 1;

    public static HtmlPage Of(RunSummary summary, RunLookup lookup)
    {
        var report = new RunReport(summary);
        string? loadFinding = LoadText.Finding(summary.Performance);
        string[] findings = summary.Findings;
        report.AddOutcome(loadFinding is null ? findings : [loadFinding]);
        if (loadFinding is not null)
        {
            report.AddLoad();
            report._page.Section("What was learned").Paragraph(string.Join(' ', findings));
        }

        report.AddLearners();
        if (report.HasManyCells)
        {
            report.AddWinMaps();
            report.AddCells();
            report.AddGroups();
        }
        else
        {
            report.AddGroups();
            report.AddWinMaps();
            report.AddCurves();
        }

        MovementSection.AddTo(report._page, summary);
        RetailSection.AddTo(report._page, summary);
        report.AddPairs();
        report.AddFleet();
        report.AddLevels();
        report._page.Section("Find a product-location").Paragraph(lookup.Explanation)
            .Lookup(lookup.Table, summary.Plan.ProductLocations, "product-locations", ProductLocationFiles.Names);
        if (loadFinding is null)
        {
            report.AddLoad();
        }

        report.AddScenario();
        return report._page;
    }

    private void AddOutcome(string[] findings)
    {
        _page.Finding(findings[0]);
        if (findings.Length > 1)
        {
            _page.Paragraph(string.Join(' ', findings[1..]));
        }

        foreach (ThresholdResult threshold in summary.Thresholds.OrderBy(result => !result.HasFailed).Take(MostRows))
        {
            string text = $"Threshold {threshold.Sentence}";
            _ = threshold.Outcome == ThresholdOutcome.NotMeasured ? _page.Warning(text) : _page.Verdict(!threshold.HasFailed, text);
        }

        if (summary.Thresholds.Count > MostRows)
        {
            _page.Aside($"These are {MostRows} of the {summary.Thresholds.Count:#,0} thresholds. {SummaryFile.Name} has them all.");
        }

        foreach (PlanNote warning in _plan.Notes.Concat(summary.ResultNotes).Where(RunNotes.IsWarning))
        {
            _page.Warning(warning.Text);
        }
    }

    private void AddLearners()
    {
        Scoreboard whole = summary.Whole;
        _page.Paragraph(Introductions.OfScore(_plan))
            .Terms([.. Introductions.OfLearners(_plan, whole.Ranking.Union(whole.Learners).Select(learner => learner.Index))]);
        if (!HasManyCells)
        {
            Add(RunTables.Learners(_plan, summary.Whole, withDetails: true), SummaryFile.Name);
        }

        foreach (PlanNote note in summary.ResultNotes.Where(note => !RunNotes.IsWarning(note)))
        {
            _page.Aside(note.Text);
        }
    }

    private void AddCurves()
    {
        var charts = new CurveCharts(_plan, summary.Whole, CurveCharts.Fine);
        Chart[] exact = [charts.Loss(), charts.LossOnLogAxes()];
        Chart[] shown = _scoring.Has(Figure.Coverage) ? [.. exact, charts.EffectiveSampleSize(), charts.AtOptimum()]
            : _scoring.HasRealShelf ? [charts.Ranked(), charts.CostPerEpisode()]
            : _scoring.Ranked != _scoring.Exact && _plan.LearnerNames.Count > 1 ? [charts.Ranked(), charts.Gap(), .. exact]
            : summary.Whole.ProductLocations == 1 ? [.. exact, charts.Gap()]
            : [.. exact, charts.Gap(), charts.AtOptimum()];
        _page.Section(summary.Groups.Count > 0 ? "Learning over the whole fleet" : "Learning").Charts(shown);
        if (_scoring.Has(Figure.Coverage))
        {
            _page.Paragraph(
                $"The logging policy's median coverage ratio is {Figures.Number(summary.Whole.CoverageRatio)}. "
                + "It is 1 for the optimal policy itself, and the higher it is, the longer the log has to be.");
        }
    }

    private void AddCells()
    {
        CellPlan held = summary.Boundary?.Changes is [var first, ..] ? first.Above.Cell! : _plan.Cells[_plan.Cells.Count / 2];
        _page.Section($"Mean {_scoring.RankedWords} by cell")
            .Charts(summary.Grid.Keys.Select(key => SweepCharts.AgainstKey(summary, key, held)));
        Add(RunTables.Scopes(_plan, summary.Cells), TableFiles.Cells);
        AddSmallCharts(summary.Cells, "cells", withLogAxes: true);
    }

    private void AddGroups()
    {
        if (summary.Groups.Count > 0)
        {
            _page.Section($"Mean {_scoring.RankedWords} by group");
            Add(RunTables.Scopes(_plan, summary.Groups), TableFiles.Groups);
            AddSmallCharts(HasManyCells ? [] : summary.Groups, "groups", withLogAxes: false);
        }
    }

    private void AddSmallCharts(IReadOnlyList<Scoreboard> boards, string plural, bool withLogAxes)
    {
        IReadOnlyList<Scoreboard> shown = SweepCharts.Evenly(boards, withLogAxes ? MostSmallCharts / 2 : MostSmallCharts);
        _page.Charts(shown.SelectMany(ChartsOf));
        if (shown.Count < boards.Count)
        {
            _page.Aside($"These are {shown.Count} of the {boards.Count:#,0} {plural}.");
        }

        Chart[] ChartsOf(Scoreboard board)
        {
            var charts = new CurveCharts(_plan, board, CurveCharts.Coarse);
            Chart plain = charts.Ranked() with { Title = board.Label, Caption = "" };
            return withLogAxes && _scoring.Exact != Figure.RealisedCost ? [plain, charts.LossOnLogAxes()] : [plain];
        }
    }

    private void AddWinMaps()
    {
        if (summary.Whole.Ranking.Count > 1 && (HasManyCells || summary.Groups.Count > 0))
        {
            new WinMaps(summary).AddTo(_page.Section("Where each learner wins"));
        }

        if (summary.Boundary is { Changes.Count: > 0 } boundary)
        {
            _page.Subsection("Every change of winner");
            Add(boundary.Table, SummaryFile.Name);
        }
    }

    private void AddPairs()
    {
        if (_plan.LearnerNames.Count < 2 || summary.Whole.ProductLocations == 1)
        {
            return;
        }

        Scoreboard[] boards = [.. HasManyCells ? summary.Cells : summary.CellsAndGroups];
        bool fitsAll = boards.Length * boards[0].Comparisons.Count <= 30 || boards[0].Ranking.Count < 2;
        _page.Section("Paired comparison").Paragraph(
            $"Learners meet the same demand, so each pair is compared on {_scoring.RankedWords} within each product-location. "
            + "A difference is clear on its own if its 95% interval leaves out 0, and clear if that holds after allowing for the number "
            + "of comparisons. Intervals allow for product-locations of one product or one location being alike."
            + (fitsAll ? "" : $" Only the leader's pairs are shown here; {TableFiles.Comparisons} has all."));
        Table pairs = RunTables.Pairs(boards, fitsAll ? board => board.Comparisons : RunTables.AgainstLeader, withDetails: true);
        Add(pairs, TableFiles.Comparisons);
    }

    private void AddFleet()
    {
        if (summary.Whole.ProductLocations > 1)
        {
            _page.Section(HasManyCells ? "Across the product-locations of all cells" : "Across the fleet");
            if (HasManyCells)
            {
                Add(RunTables.Learners(_plan, summary.Whole, withDetails: true), SummaryFile.Name);
            }

            _page.Charts(FleetCharts.Spread(summary), FleetCharts.LearnedAgainstOptimal(summary))
                .Subsection("Each learner's worst product-locations");
            Add(FleetCharts.Worst(summary), "units.csv");
        }
    }

    private void AddLevels()
    {
        IReadOnlyList<Scoreboard> boards = HasManyCells || summary.Groups.Count == 0 ? summary.Cells : summary.Groups;
        IReadOnlyList<Scoreboard> shown = SweepCharts.Evenly(boards, HasManyCells ? MostSmallCharts / 2 : MostSmallCharts);
        _page.Section("The levels that would be used next").Charts(shown.Select(FleetCharts.LevelsByPeriod));
        if (shown.Count < boards.Count)
        {
            _page.Aside($"These are {shown.Count} of the {boards.Count:#,0} {(HasManyCells ? "cells" : "groups")}.");
        }

        if (_scoring.Has(Figure.OptimalLevels))
        {
            Add(FleetCharts.LevelErrors(summary.Whole), "levels.csv");
        }
        else
        {
            _page.Aside("On a real shelf a level counts the stock on order too. The planner does not order up to levels, so for the "
                + "learners that use it these are the levels that come closest. No levels are optimal, so the dashed line is the planner's "
                + "with the true demand.");
        }
    }

    private void AddLoad()
    {
        Performance performance = summary.Performance;
        Fact[] facts =
        [
            .. LoadParts.Facts(_plan, performance.Load),
            new("Wall time", Figures.Duration(performance.WallSeconds)),
            new("CPU time", Figures.Duration(performance.CpuSeconds)),
            new("Episodes a second", Figures.Number(performance.EpisodesPerSecond)),
            new("Cores busy", Figures.Percent(performance.CpuShare)),
            new("Peak memory", Figures.Bytes(performance.PeakMemoryBytes)),
            new("Time in checkpoints", Figures.Percent(performance.CheckpointShare)),
        ];
        _page.Section("Throughput and latency")
            .Facts(facts.Where(fact => fact.Value != Figures.Missing).Select(fact => (fact.Label, fact.Value)))
            .Charts(LoadParts.Charts(_plan, performance.Load));
        foreach (Table table in new[] { LoadText.Stages(performance), LoadText.Decisions(performance) }.Where(
            table => table.Rows.Count > 0))
        {
            Add(table, SummaryFile.Name);
        }

        if (performance.Load.Silos.Count > 1)
        {
            IEnumerable<string[]> silos = performance.Load.Silos.Select(silo => new[]
            {
                silo.Silo, Figures.Count(silo.Shards), Figures.Count(silo.EpisodesPlayed), Figures.Bytes(silo.PeakMemoryBytes),
            });
            Add(new Table(["silo", "shards", "episodes", "peak memory"], [.. silos], TextColumns: 1), SummaryFile.Name);
        }
    }

    private void AddScenario()
    {
        string yaml = _plan.ResolvedYaml;
        _page.Section("The scenario").List(_plan.Notes.Where(note => !RunNotes.IsWarning(note)).Select(note => note.Text)).Listing(
            RunWriter.ScenarioFile, yaml.Length <= LongestScenario ? yaml : $"{yaml[..LongestScenario]}\n# The file has the rest.");
        _page.Aside(
            $"Run {summary.Run}, seed {_plan.Seed}, SimCluster {SummaryFile.Version}, "
            + $"on {Figures.Count(summary.Performance.Cores, "core")} of {summary.Performance.Processor}."
            + string.Concat(_plan.Tags.Select(tag => $" {tag.Key}: {tag.Value}.")));
    }

    private void Add(Table table, string fileWithAll)
    {
        _page.Table(table.Headers, table.Rows.Take(MostRows), table.TextColumns);
        if (table.Rows.Count > MostRows)
        {
            _page.Aside($"These are the first {MostRows} of {table.Rows.Count:#,0} rows. See {fileWithAll} for the rest.");
        }
    }
}
