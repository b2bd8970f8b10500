namespace SimCluster.Scenarios;

/// <summary>The largest scenario that is accepted. docs/scenarios.md lists the same figures.</summary>
internal static class Limits
{
    public const int ScenarioBytes = 4 << 20;
    public const int Depth = 16;
    public const int Aliases = 1000;
    public const int NameLength = 200;
    public const int MistakesShown = 50;

    public const int MaxStock = 4096;
    public const int Periods = 1000;

    /// <summary>Periods x max_stock², the work of one solve, which must fit in a grain's turn.</summary>
    public const double SolveWork = 2e9;

    /// <summary>Episodes x periods, which 32-bit counts must hold.</summary>
    public const int Records = 2_000_000_000;

    /// <summary>The largest cost or mean. Sums of their squares over any run stay far from overflow.</summary>
    public const double Amount = 1e12;

    public const int Tags = 32;
    public const int Stages = 100;
    public const int Thresholds = 1000;
    public const int Learners = 32;
    public const int Groups = 100;
    public const int Cells = 20_000;
    public const int Repeats = 10_000;
    public const int SweptKeys = 50;
    public const int GroupsInAllCells = 100_000;
    public const int ProductLocations = 100_000_000;

    /// <summary>What one warehouse's shops may hold in memory, over all learners.</summary>
    public const long BytesOfWarehouse = 1L << 30;

    public const int Shards = 500_000;
    public const int RecordedProductLocations = 1000;
    public const long RecordedRows = 20_000_000;

    public static string TooLarge =>
        $"The scenario is over {ScenarioBytes >> 20} MB, counting what its aliases stand for. Recorded demand belongs in a sales file.";
}
