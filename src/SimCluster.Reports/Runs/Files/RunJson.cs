using System.Globalization;

namespace SimCluster.Reports;

/// <summary>A run's summary.json. Each property is a key, in this order.</summary>
internal sealed class RunJson(RunSummary summary)
{
    private readonly RunPlan _plan = summary.Plan;
    private readonly ScoreboardJson _whole = new(summary.Whole, summary.Plan);

    public string Name => _plan.Name;
    public string Run => summary.Run;
    public string? Version { get; } = SummaryFile.Version;
    public long Seed => _plan.Seed;
    public string Kind => _plan.Scoring.Kind;
    public string Finding => summary.Finding;
    public string RankedBy => _plan.Scoring.RankedColumn;
    public bool RegretIsInSample => _plan.Scoring.IsInSample;
    public bool RegretIsPathRegret => _plan.Scoring.HasRealShelf;
    public int Episodes => _plan.Episodes;
    public long Units => _whole.Units;
    public string? Winner => _whole.Winner;
    public double? MeanOptimalCost => _whole.MeanOptimalCost;
    public double? DiscretisationBound => _whole.DiscretisationBound;
    public double? MedianCoverageRatio => _whole.MedianCoverageRatio;
    public double? UnitsUncovered => _whole.UnitsUncovered;
    public IEnumerable<Dictionary<string, object?>> Learners => _whole.Learners;

    public Dictionary<string, object?> Performance => new(JsonFile.Metrics(summary.Performance.Metrics))
    {
        ["silos"] = summary.Performance.Load.Silos
            .Select(silo => new SiloJson(silo.Silo, silo.Shards, silo.EpisodesPlayed, silo.PeakMemoryBytes)).ToArray(),
        ["stages"] = summary.Performance.Stages
            .Select(stage => JsonFile.Metrics(Runs.Performance.MetricsOf(stage.Load), ("name", stage.Name))).ToArray(),
        ["learners"] = summary.Performance.Decisions.Select(learner => JsonFile.Metrics(
            Runs.Performance.MetricsOf(learner.Seconds), ("name", learner.Name), ("decisions_timed", learner.Seconds.Count))).ToArray(),
    };

    public IEnumerable<GroupJson> Groups => summary.Groups.Select(group => new GroupJson(group, _plan));
    public IEnumerable<CellJson> Cells => summary.IsSweep ? summary.Cells.Select(cell => new CellJson(cell, _plan)) : [];

    public IEnumerable<PairJson> Comparisons =>
        summary.CellsAndGroups.SelectMany(board => board.Comparisons, (board, pair) => new PairJson(board, pair, _plan.Scoring));

    public IEnumerable<RecoveryJson> Recoveries => summary.Recoveries.Select(found => new RecoveryJson(
        found.Board.GroupName, found.Learner.Name, found.Recovery.Shift, found.Recovery.Before, found.Recovery.After,
        found.Recovery.IsOver ? found.Recovery.Episodes : null));

    public string? Boundary => summary.Boundary?.Sentences is [_, ..] sentences ? string.Join(' ', sentences) : null;

    public IEnumerable<WinnerChangeJson> WinnerChanges => (summary.Boundary?.Changes ?? []).Select(one => new WinnerChangeJson(
        one.Key.Names[0], one.Below.GroupName, one.Below.CellLabel, one.Above.CellLabel, one.WinnerBelow.Name, one.WinnerAbove.Name,
        one.At));

    public int Repeats => _plan.Repeats;
    public string? Started => summary.Performance.Load.Started?.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ssZ");
    public int Cores => summary.Performance.Cores;
    public string? Processor => summary.Performance.Processor;
    public Dictionary<string, string> Tags => _plan.Tags.ToDictionary();
    public bool Aborted => summary.IsAborted;
    public bool ThresholdsHeld => summary.ThresholdsHeld;
    public IEnumerable<JudgedThresholdJson> Thresholds => summary.Thresholds.Select(result => new JudgedThresholdJson(result));
    public IEnumerable<PlanNote> Notes => _plan.Notes.Concat(summary.ResultNotes);
}

/// <summary>Its keys follow those of a class that extends it.</summary>
internal class ScoreboardJson(Scoreboard board, RunPlan plan)
{
    public long Units => board.ProductLocations;
    public string? Winner => board.Winner?.Name;
    public double? MeanOptimalCost => board.MeanOptimalCost;
    public double? DiscretisationBound => board.GapBound;
    public double? MedianCoverageRatio => board.CoverageRatio;
    public double? UnitsUncovered => plan.Scoring.Has(Figure.Coverage) ? board.Uncovered : null;

    public IEnumerable<Dictionary<string, object?>> Learners =>
        board.Learners.Select(learner => JsonFile.Metrics(learner.Metrics, ("name", learner.Name)));
}

internal sealed class GroupJson(Scoreboard group, RunPlan plan) : ScoreboardJson(group, plan)
{
    public string? Name { get; } = group.GroupName;
    public string? Cell { get; } = group.CellLabel;
}

internal sealed class CellJson(Scoreboard cell, RunPlan plan) : ScoreboardJson(cell, plan)
{
    public string? Cell { get; } = cell.CellLabel;

    public Dictionary<string, object?> Values { get; } = plan.SweptKeys.Zip(cell.Cell!.Values, (key, value) =>
        (key, decimal.TryParse(value, NumberStyles.Float, null, out decimal number) ? number : (object?)value)).ToDictionary();

    public int Episodes { get; } = cell.Cell.Episodes;
}

internal sealed class PairJson(Scoreboard board, Comparison pair, Scoring scoring)
{
    public string? Cell => board.CellLabel;
    public string? Group => board.GroupName;
    public string First => pair.First.Name;
    public string Second => pair.Second.Name;
    public string Metric => scoring.RankedColumn;
    public double MeanDifference => pair.Difference.Mean;
    public double CiLow => pair.Difference.Low;
    public double CiHigh => pair.Difference.High;
    public double ShareFirstWins => pair.FirstWins;
    public double ShareSecondWins => pair.SecondWins;
    public string Verdict => pair.Verdict;
    public string? Winner => pair.Winner?.Name;
    public double? LeadChangeEpisode => pair.LeadChange?.Episode;
    public double? LeadChangeCiLow => pair.LeadChange?.Low;
    public double? LeadChangeCiHigh => pair.LeadChange?.High;
    public double? PValue => pair.PValue;
    public string? AdjustedVerdict => pair.AdjustedVerdict;
    public string? AdjustedWinner => pair.AdjustedWinner?.Name;
}

internal sealed record WinnerChangeJson(
    string Key, string? Group, string CellBelow, string CellAbove, string WinnerBelow, string WinnerAbove, double? At);

internal sealed record SiloJson(string Silo, int Shards, long EpisodesPlayed, long PeakMemoryBytes);

internal sealed record RecoveryJson(
    string? Group, string Learner, int ShiftEpisode, double GapBefore, double GapAfter, double? EpisodesToRecover);
