using System.Text.Json;

namespace SimCluster.Benchmarks;

/// <summary>The CPU time of one episode of one product-location with no grains around it: demand, shelf, learner and exact gap.</summary>
internal static class Scaling
{
    private const int Episodes = 512;
    private const int EpisodesPerTick = 32;
    private const int Tries = 5;
    private const double SecondsPerTry = 0.15;

    private static readonly (int Periods, int MaxStock)[] s_sizes = [(12, 30), (12, 90), (12, 300), (12, 900), (3, 30), (52, 30)];

    public static int Run()
    {
        Console.WriteLine($"CPU microseconds per episode, over {Episodes}. Demand is Poisson with mean M / 3 and amplitude 0.5.");
        Console.WriteLine("Thompson sampling has draws: quick.\n");
        PrintRow("", s_sizes.Select(size => $"T={size.Periods} M={size.MaxStock}"));
        foreach (LearnerKind kind in LearnerCatalog.BuiltIn.Kinds.Where(
            kind => kind.Has(LearnerTraits.Online) && !kind.Has(LearnerTraits.GivenLevels)))
        {
            foreach (Estimator estimator in Enum.GetValues<Estimator>().Where(kind.Takes))
            {
                var settings = new LearnerSettings(kind.Name) { Estimator = estimator, DrawsQuickly = kind.Has(LearnerTraits.Draws) };
                PrintRow($"{kind.Name} {JsonNamingPolicy.KebabCaseLower.ConvertName($"{estimator}")}", s_sizes.Select(size =>
                    size.Periods * size.MaxStock * size.MaxStock > kind.LargestProblem ? "-" : $"{Fastest(settings, size):N2}"));
            }
        }

        return 0;
    }

    /// <summary>Compiling and other work on the machine only ever add time.</summary>
    private static double Fastest(LearnerSettings settings, (int Periods, int MaxStock) size) =>
        Enumerable.Range(0, Tries).Min(_ => Microseconds(settings, size));

    private static double Microseconds(LearnerSettings settings, (int Periods, int MaxStock) size)
    {
        InventoryProblem problem = Problems.Seasonal(size.Periods, amplitude: 0.5, mean: size.MaxStock / 3);
        var setup = new ProductLocationSetup(
            problem, new ModelSampler(problem.Demand), StockGrid.Whole(size.MaxStock), [new("", settings)], Episodes);
        double[] demand = new double[EpisodesPerTick * size.Periods];
        TimeSpan start = Environment.CpuUsage.TotalTime, spent = TimeSpan.Zero;
        int productLocations = 0;
        for (; spent.TotalSeconds < SecondsPerTry; spent = Environment.CpuUsage.TotalTime - start)
        {
            var random = new RandomSource(productLocations++);
            for (var productLocation = ProductLocation.Create(
                setup, random); productLocation.EpisodesPlayed < Episodes; productLocation.Play(demand))
            {
                setup.DrawDemand(random, productLocation.EpisodesPlayed, demand);
            }
        }

        return spent.TotalMicroseconds / productLocations / Episodes;
    }

    private static void PrintRow(string name, IEnumerable<string> cells) =>
        Console.WriteLine(name.PadRight(28) + string.Concat(cells.Select(cell => cell.PadLeft(13))));
}
