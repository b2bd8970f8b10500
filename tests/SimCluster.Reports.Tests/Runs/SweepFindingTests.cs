using System.Text.RegularExpressions;

namespace SimCluster.Reports.Tests.Runs;

public sealed class SweepFindingTests
{
    private const string ThreeLevels = """
        learners=[{name: low, algorithm: fixed, levels: 3}, {name: mid, algorithm: fixed, levels: 8},
                  {name: high, algorithm: fixed, levels: 14}]
        """;

    private static readonly string[] Small = ["episodes=2", "periods=1", "fleet={products: 4, locations: 4}"];

    [Fact]
    public void The_headline_and_the_map_of_any_sweep_agree_with_its_files()
    {
        var random = new Random(31);
        int mostChanges = 0, undecided = 0;
        for (int trial = 0; trial < 25; trial++)
        {
            IEnumerable<string> learners = Enumerable.Range(0, random.Next(2, 6)).Select(index => random.Next(4) == 0
                ? $"{{name: l{index}, algorithm: thompson}}"
                : $"{{name: l{index}, algorithm: fixed, levels: {random.Next(1, 18)}}}");
            int[] means = [.. Enumerable.Range(0, 7).Select(_ => random.Next(1, 15)).Append(15).Distinct()];
            using var run = new WrittenRun(
                [.. Small, $"seed={trial}", $"learners=[{string.Join(", ", learners)}]", $"sweep.demand.mean=[{string.Join(',', means)}]"]);

            List<Dictionary<string, string>> pairs = run.Rows("comparisons.csv");
            (double Mean, string? Winner)[] cells =
            [
                .. from row in run.Rows("cells.csv")
                   group row by row["demand.mean"] into cell
                   let best = cell.MinBy(row => double.Parse(row["mean_regret"]))!["learner"]
                   let wins = pairs.Count(pair => pair["demand.mean"] == cell.Key && pair["adjusted_winner"] == best)
                   orderby double.Parse(cell.Key)
                   select (double.Parse(cell.Key), wins == cell.Count() - 1 ? best : null),
            ];
            (double Mean, string? Winner)[] won = [.. cells.Where(cell => cell.Winner is not null)];
            var changes = won.Zip(won.Skip(1)).Where(both => both.First.Winner != both.Second.Winner).ToArray();
            string headline = run.Summary.Findings[0];
            MatchCollection told = Regex.Matches(headline, @"to (l\d) at about ([\d.]+)");

            Assert.Equal(changes.Select(change => change.Second.Winner), told.Select(match => match.Groups[1].Value));
            Assert.All(changes.Zip(told), both =>
                Assert.InRange(double.Parse(both.Second.Groups[2].Value), both.First.First.Mean, both.First.Second.Mean));
            Assert.Equal(won.Select(cell => cell.Winner).Distinct().Order(), NamesIn(headline));
            Assert.All(won.CountBy(cell => cell.Winner!), wins => Assert.Matches(
                $@"{wins.Key} (has the lowest mean regret )?in (all )?{wins.Value}\b", (string)run.Json["finding"]!));
            TileMap map = Assert.Single(new WinMaps(run.Summary).PanelsOf(pair: null)).Map!;
            Assert.Equal(cells.Select(cell => cell.Winner ?? "too close to call"), map.Tiles[0].Select(tile => map.Key[tile!.Kind].Name));
            Assert.Equal(changes.Length, run.Json["winner_changes"]!.AsArray().Count);
            (mostChanges, undecided) = (Math.Max(mostChanges, changes.Length), undecided + cells.Length - won.Length);
        }

        Assert.True(mostChanges >= 2 && undecided > 0, "The sweeps must include the hard cases.");

        static IEnumerable<string?> NamesIn(string text) => Regex.Matches(text, @"\bl\d").Select(name => name.Value).Distinct().Order();
    }

    [Theory]
    [InlineData("sweep={demand.mean: [1, 6, 13]}", "^As demand.mean rises, the win passes from low to mid at .* and on to high at ")]
    [InlineData("sweep={learners.mid.levels: [1, 6, 19]}", "^As learners.mid.levels .* from low to mid at .* and back to low at ")]
    [InlineData("sweep={learners.high.levels: [17, 19]}", "high has its lowest mean regret at learners.high.levels=17: ")]
    [InlineData(
        "sweep={demand: [{type: poisson, mean: 1}, {type: poisson, mean: 13}]}",
        "^The winner depends on demand: low wins at .*mean: 1. and high wins at .*mean: 13")]
    [InlineData(
        "sweep={demand.mean: [1, 6], costs.holding: {values: [1, 1.1], with: demand.mean}}",
        @"^As demand.mean \(with costs.holding\) rises, the win passes from low to mid at [^)]*\)\. Of 2 cells")]
    public void Each_kind_of_change_is_stated(string sweep, string words)
    {
        using var run = new WrittenRun([.. Small, "demand.mean=4", ThreeLevels, sweep]);

        Assert.Matches(words, string.Join(' ', run.Summary.Findings));
    }

    [Fact]
    public void Every_group_has_all_its_panels_and_every_pair_its_maps()
    {
        using var run = new WrittenRun(
        [
            .. Small, ThreeLevels, "fleet.groups=[{name: a}, {name: b}]",
            "sweep={demand.mean: [1, 13], costs.holding: [1, 9], seed: {from: 1, to: 20, step: 1}}",
        ]);

        Chart[] panels = new WinMaps(run.Summary).PanelsOf(pair: null);
        Assert.Equal((60, 20), (panels.Length, panels.Count(panel => panel.Title.EndsWith("; b", StringComparison.Ordinal))));
        Assert.Equal((1 + 3) * 2, Regex.Count(run.Text("report.html"), @"<option>[^<]*\(panels \d+ to \d+ of 60\)"));
    }
}
