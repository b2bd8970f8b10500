namespace SimCluster.Core.Tests.Inventory;

public class SlopeSolverTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_agrees_with_the_plain_solver_to_the_bit(bool withDips) => Assert.All(Enumerable.Range(0, 5000), seed =>
    {
        InventoryProblem problem = Problems.Random(seed);
        CdfTable model = problem.Demand.Cdf;
        var random = new Random(seed);
        for (int i = 0; withDips && i < model.Values.Length; i++)
        {
            model.Values[i] *= random.Next(3) == 0 ? random.Next(3) / 2.0 : 1;
        }

        (int[] levels, double[] slopes) = PlainSolver.Solve(model, problem.Costs);
        Assert.Equal(levels, SlopeSolver.Solve(model, problem.Costs));
        Assert.Equal(levels, SlopeSolver.SolveWithSlopes(model, problem.Costs).Levels);
        Assert.Equal(slopes, SlopeSolver.SolveWithSlopes(model, problem.Costs).Slopes);
    });
}
