namespace SimCluster.Plugins;

/// <summary>Tries a user's program on a small fleet, and throws a <see cref="LearnerFailedException"/> at its first mistake.</summary>
/// <param name="users">It binds <see cref="Learner"/>, with one process for each run.</param>
/// <param name="changes">Changes to the small scenario, as for --set.</param>
/// <param name="passed">Hears of each check that held.</param>
/// <param name="warn">Hears of what is allowed, but may not be meant.</param>
internal sealed class LearnerCheck(UserLearners users, IReadOnlyList<string> changes, Action<string> passed, Action<string> warn)
{
    public const string Learner = "yours";

    // No two sizes are equal, so that an array with its axes swapped cannot pass. Some demand is often above max_stock, and some is 0.
    private const string SmallFleet = $$$"""
        episodes: 40
        periods: 7
        max_stock: 20
        fleet: {products: 4, locations: 3}
        costs: {holding: 1, lost_sale: {uniform: [2, 9], per: product}}
        demand: {type: poisson, mean: {choice: [0.3, 4, 9, 17], per: product-location}, season: {amplitude: 0.3}}
        learners: [{name: {{{Learner}}}, algorithm: external}]
        """;

    private const string Supply = "supply={lead_time: {choice: [1, 2, 3], per: product}, pack_size: 2}";

    public async Task Run()
    {
        Introduction hello = await users.Introduce("first", Learner);
        passed($"It starts, and calls itself {hello.Name}, version {hello.Version}.");
        if (hello.Methods.Contains(Call.Levels) || !hello.PlacesOrders)
        {
            await Try(Call.Levels, changes);
        }

        if (hello.PlacesOrders)
        {
            await Try(hello.Methods.Contains(Call.Act) ? Call.Act : Call.Order, [Supply, .. changes]);
        }
    }

    private async Task Try(string method, IReadOnlyList<string> overrides)
    {
        RunPlan plan = RunPlanner.Parse(SmallFleet, "the check's scenario", overrides: overrides);
        PlannedProductLocation[] fleet =
        [
            .. plan.Shards.Where(shard => shard is { Cell.Index: 0, Group.Index: 0 }).SelectMany(shard => plan.Source.Open(shard, null))
                .Select(member =>
                    member with { Setup = member.Setup with { Calendar = (episode, _) => new() { IsPromoted = episode % 6 == 4 } } }),
        ];
        int episodes = plan.Cells[0].Episodes, half = episodes / 2;

        using Rehearsal whole = await Played("first", fleet, hasGaps: false);
        passed($"Its answers to {method} have the right shape and range, for {fleet.Length} product-locations over {episodes} episodes.");
        using Rehearsal first = await Played("first", fleet, hasGaps: true);
        passed("It copes with periods and whole episodes that have no record.");

        // A run's worker serves several batches by turns, so here one is played between the halves of the other.
        using Rehearsal second = Of("second", fleet), some = Of("second", [.. fleet.Where((_, place) => place % 2 == 0).Reverse()]);
        await second.Start();
        await second.Play(half);
        await some.Start();
        await some.Play(episodes);
        using Rehearsal restored = Of("third", fleet);
        await restored.StartFrom(second);
        await second.Play(episodes - half);
        Require(
            second, "gave other answers when it was played again in a new process",
            "Take all random numbers from task.seeds, and keep nothing in global or class variables.");
        passed("It gives the same answers twice.");

        await restored.Play(episodes - half);
        Require(
            restored, $"gave other answers after it was saved and loaded at episode {half}", "Make save and load keep all that it learns.");
        passed("It goes on with the same answers after save and load.");

        if (some.FirstDifferenceFrom(first) is (var key, var episode))
        {
            warn($"Its answers for {key.Product} in {key.Location} depend on the others in its batch, from episode {episode + 1}. So its "
                + "results will change with the size of the fleet. If that is not meant, keep the rows apart, each with its own seed.");
        }
        else
        {
            passed("A product-location's answers do not depend on the others in its batch.");
        }

        Rehearsal Of(string run, PlannedProductLocation[] members, bool hasGaps = true) =>
            new(users, run, members, plan.Stored.UserCode) { HasGaps = hasGaps };

        async Task<Rehearsal> Played(string run, PlannedProductLocation[] members, bool hasGaps)
        {
            Rehearsal rehearsal = Of(run, members, hasGaps);
            await rehearsal.Start();
            await rehearsal.Play(episodes);
            return rehearsal;
        }

        void Require(Rehearsal again, string mistake, string cure)
        {
            if (again.FirstDifferenceFrom(first) is (var place, var from))
            {
                throw new LearnerFailedException($"The learner {mistake}. They differ from episode {from + 1}. {cure}").In(place);
            }
        }
    }
}
