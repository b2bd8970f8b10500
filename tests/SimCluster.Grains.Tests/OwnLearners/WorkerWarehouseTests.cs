namespace SimCluster.Grains.Tests.OwnLearners;

public sealed class WorkerWarehouseTests(UserCluster cluster) : IClassFixture<UserCluster>
{
    [SkippableFact]
    public async Task A_worker_runs_its_warehouses_and_they_are_saved_with_it()
    {
        Python.Require("numpy");
        cluster.Mend(_ => File.ReadAllText(Repository.PathOf("python/examples/warehouse.py")));
        string[] chain =
        [
            "episodes=40", "supply={lead_time: 1}",
            "warehouse={lead_time: 2, holding: 0.3, late: [0.6, 0.3, 0.1]}", "fleet={products: 3, locations: 2}",
            "clock={episodes_per_tick: 1, checkpoint_interval: 1ms}", "learners=[{name: mine, algorithm: external, options: {level: 200}}, "
            + "{algorithm: fixed, levels: 12, warehouse_level: 200}]",
        ];
        cluster.Grains.Faults.Seed(1);
        (RunOutcome outcome, _) = await cluster.Play(cluster.Plan(changes: chain));
        Assert.True(outcome.Progress.Load.Checkpoints > 0);

        // The two share a shortage differently, and after the first deliveries there is none.
        Assert.All(outcome.ProductLocations, shop => Assert.Equal(shop.Learners[1].Warehouse, shop.Learners[0].Warehouse));
        Assert.All(outcome.ProductLocations, shop => Assert.Equal(shop.Learners[1].Score, shop.Learners[0].Score));
    }
}
