using System.Text.RegularExpressions;
using SimCluster.Core.Supply;

namespace SimCluster.Scenarios.Tests.Reading;

public class ScenarioFuzzTests
{
    private static readonly string[] Pieces =
    [
        "0", "1", "2", "-1", "0.5", "0.001", "1e-12", "1e12", "1e400", "99999999999999999999", ".nan", "null", "~", "\"\"", "carry", "[]",
        "{}", "[1, 2]", "[[1], 2]", "[null]", "{uniform: [0, 1]}", "{choice: [0, 1e9], per: location}", "{multiply: [[1], 2]}", "&a", "*a",
        "<<", "!!str", "? ", ": ", "- ", "[", "]", "{", "}", ",", "\"", "'", "\"\\U99999999\"", "\"\\ud800\"", "\t", "\n", "\n  ", "---\n",
        "|", "%", "#", "\u00A0", "\uFEFF", "history", "gamma", "table", "normal", "sweep", "demand", "levels", "fixed", "groups",
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_damaged_scenario_is_refused_with_a_message_or_else_plays_and_can_be_repeated(int seed)
    {
        var random = new Random(seed);
        string[] originals = [.. Examples.All.Select(path => RunPlanner.Read(Repository.PathOf(path), []).ResolvedYaml)];
        int played = 0, refused = 0;
        for (int round = 0; round < 400; round++)
        {
            string yaml = Damage(originals[random.Next(originals.Length)], random);
            Exception? failure = Record.Exception(() => _ = Plays(yaml) ? played++ : refused++);
            Assert.True(failure is null, $"Seed {seed}, round {round}:\n{yaml}\n{failure}");
        }

        Assert.True(played > 20 && refused > 100, $"{played} played and {refused} were refused.");
    }

    private static string Damage(string yaml, Random random)
    {
        for (int edits = random.Next(1, 3); edits > 0; edits--)
        {
            MatchCollection places = Regex.Matches(
                yaml, random.GetItems([@"\b\d[\d.]*", @"[\w.-]+|\S", @"(?<=: )(\{.*?\}|\[.*?\])|.+\n"], 1)[0]);
            Match place = places[random.Next(places.Count)];
            string piece = random.Next(8) == 0 ? "" : Pieces[random.Next(random.Next(2) == 0 ? 8 : Pieces.Length)];
            yaml = yaml[..place.Index] + piece + yaml[(place.Index + (random.Next(6) == 0 ? 0 : place.Length))..];
        }

        return yaml;
    }

    private static bool Plays(string yaml)
    {
        RunPlan plan;
        try
        {
            plan = RunPlanner.Parse(yaml);
        }
        catch (BadInputException refusal)
        {
            Assert.NotEmpty(refusal.Mistakes);
            return false;
        }

        Assert.Equal(plan.ResolvedYaml, RunPlanner.Parse(plan.ResolvedYaml).ResolvedYaml);
        RunPlan restored = RunPlanner.Restore(plan.Stored.ToBytes());
        foreach (ShardPlan shard in restored.Shards.Where(shard => shard.First == 0).Select(shard => shard with { ProductLocations = 1 })
            .Take(3))
        {
            PlannedProductLocation productLocation = restored.Source.Open(shard, plan.Source.InputOf(shard))[0];
            if (productLocation.Setup is { SupplySetup.IsSolved: true } setup
                && SupplyOptimum.SizeOf(setup.Problem.Demand, setup.Problem.Costs, setup.Supply!).Seconds > 0.05)
            {
                continue;
            }

            ProductLocationResult ended = productLocation.Play(episodes: Math.Min(productLocation.Setup.WarmUp, 10) + 1);
            Assert.All(
                ended.Learners,
                learner => Assert.True(double.IsFinite((ended.HasRealShelf ? 0 : learner.Score.Gap) + learner.Score.RealisedCost)));
        }

        return true;
    }
}
