namespace SimCluster.Runs;

/// <summary>The product-locations of one group in one cell, counted from 0.</summary>
internal interface IFleetGroup
{
    string Name { get; }

    /// <summary>The scenario's group that it comes from. A history's group column makes several out of one.</summary>
    GroupSpec Spec { get; }

    int ProductLocations { get; }

    bool HasRealShelf { get; }

    /// <summary>At most how many different problems its product-locations have.</summary>
    double DifferentProblems { get; }

    /// <summary>The steps of the largest grid.</summary>
    int LargestSteps { get; }

    /// <summary>
    /// The bytes of demand models, solutions and shelves that a product-location holds, after what it shares with others.
    /// </summary>
    long SetupBytesEach { get; }

    /// <summary>Each product in order, with the number of its locations and the steps of its largest grid.</summary>
    IEnumerable<(int Locations, int Steps)> Products { get; }

    ProductLocationKey KeyOf(int place);

    StockGrid GridOf(int place);

    /// <summary>Empty unless the group plays recorded series.</summary>
    byte[] InputOf(int first, int count);

    PlannedProductLocation[] Open(int first, int count, byte[]? input);

    /// <summary>The same group, with the exact optimum of each of its real shelves.</summary>
    IFleetGroup Solved();
}
