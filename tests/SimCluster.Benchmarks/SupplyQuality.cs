using SimCluster.Core.Supply;

namespace SimCluster.Benchmarks;

/// <summary>The exact optimum beside published figures, the planner beside the optimum, and the time of the planner's decisions.</summary>
internal static class SupplyQuality
{
    /// <summary>The planner's constants were chosen on the shelves of seeds 7, 8 and 100 to 104, and not on this one.</summary>
    private const int Seed = 2026;

    public static int Run()
    {
        SideBySide.PrintMachine();
        PrintPublished();
        PrintSeeded();
        PrintSpeed();
        return 0;
    }

    private static void PrintPublished()
    {
        Console.WriteLine($"{"Cell",-26}{"Optimum",9}{"Printed",9}{"Best level",12}{"Printed",9}{"Planner",9}{"Over, %",9}{"CPU s",7}");
        List<double> gaps = [];
        foreach (PublishedCell cell in SupplyCases.Zipkin)
        {
            TimeSpan started = Environment.CpuUsage.TotalTime;
            double optimum = cell.Problem.Optimum().Cost, planner = cell.Problem.PlannerCost();
            double level = new LevelSearch(cell.Problem, default).Levels()!.Cost;
            bool agrees = Math.Round(optimum, 2) == cell.Optimum && Math.Round(level, 2) == cell.BestLevel;
            gaps.Add(100 * ((planner / optimum) - 1));
            Console.WriteLine($"{cell,-26}{optimum,9:F4}{cell.Optimum,9:F2}{level,12:F4}{cell.BestLevel,9:F2}{planner,9:F4}{gaps[^1],9:F2}"
                + $"{(Environment.CpuUsage.TotalTime - started).TotalSeconds,7:F1}{(agrees ? "" : "  differs")}");
        }

        Console.WriteLine($"The planner is {gaps.Average():F2}% over the optimum on average, and {gaps.Max():F2}% at worst.");
        IEnumerable<string> optima = ((int[])[1, 4, 6, 7, 12]).Select(pack => $"{SupplyCases.Bijvank(pack).Optimum().Cost:F5}");
        Console.WriteLine($"Bijvank's case in packs of 1, 4, 6, 7 and 12: {string.Join(", ", optima)}\n");
    }

    private static void PrintSeeded()
    {
        (SupplyProblem Shelf, double Gap, double OfPlanner)[] shelves =
        [
            .. from shelf in SupplyCases.Seeded(Seed, mostSeconds: 0.5).Take(500)
               let optimum = shelf.Optimum().Cost
               select (shelf, 100 * ((shelf.InformedCost() / optimum) - 1), 100 * ((shelf.PlannerCost() / optimum) - 1)),
        ];
        Console.WriteLine(
            $"{"Random shelves",-26}{"Count",7}{"Informed: mean, %",19}{"Worst",7}{"Planner alone",15}{"Worst",7}  Worst shelf");
        Print("all", _ => true);
        Print("nothing expires", terms => terms.ShelfLife is null);
        Print("oldest sells first", terms => terms is { ShelfLife: not null, SellsNewestFirst: false });
        Print("newest sells first", terms => terms.SellsNewestFirst);

        void Print(string name, Func<SupplyTerms, bool> belongs)
        {
            (SupplyProblem Shelf, double Gap, double OfPlanner)[] kind = [.. shelves.Where(result => belongs(result.Shelf.Terms))];
            (SupplyProblem worst, double gap, _) = kind.MaxBy(result => result.Gap);
            Console.WriteLine($"{name,-26}{kind.Length,7}{kind.Average(result => result.Gap),19:F2}{gap,7:F1}"
                + $"{kind.Average(result => result.OfPlanner),15:F2}{kind.Max(result => result.OfPlanner),7:F1}  {worst.Describe()}");
        }
    }

    private static void PrintSpeed()
    {
        const int Decisions = 20_000;
        CdfTable model = DemandModel.Poisson([7, 8, 9, 8, 7, 9, 8], 30).Cdf;
        (string Name, SupplyTerms Terms)[] shelves =
        [
            ("two days, packs of 6", new() { LeadTime = 2, OrderPeriods = [0, 3], PackSize = 6 }),
            ("daily, shelf life 3", new() { LeadTime = 2, ShelfLife = 3, WasteCost = 2 }),
            ("daily, order cost 20", new() { LeadTime = 2, OrderCost = 20 }),
            ("daily, both", new() { LeadTime = 2, OrderCost = 20, ShelfLife = 3, WasteCost = 2 }),
        ];
        Console.WriteLine($"\n{"Lead time 2",-26}{"µs a decision",14}");
        foreach ((string name, SupplyTerms terms) in shelves)
        {
            var planner = new Planner(terms, InventoryCosts.Constant(7, 1, 4));
            int[] byAge = new int[terms.Ages];
            Console.WriteLine($"{name,-26}{SideBySide.Median(Enumerable.Range(0, 21).Select(_ => Time())),14:F1}");

            double Time()
            {
                TimeSpan started = Environment.CpuUsage.TotalTime;
                for (int decision = 0; decision < Decisions; decision++)
                {
                    byAge[^1] = 10 + (decision % 13);
                    planner.Order(model, 3 * (decision % 2), new ShelfView(byAge, [0, 6]));
                }

                return (Environment.CpuUsage.TotalTime - started).TotalMicroseconds / Decisions;
            }
        }
    }
}
