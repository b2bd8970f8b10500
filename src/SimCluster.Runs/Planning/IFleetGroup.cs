namespace SimCluster.Runs;

/// <summary>The product-locations of one group in one cell, counted from 0.</summary>
internal interface IFleetGroup
{
    string Name { get; }

    int ProductLocations { get; }

    /// <summary>The steps of the largest grid.</summary>
    int LargestSteps { get; }

    /// <summary>The bytes of demand models and solutions that a product-location holds, after what it shares with others.</summary>
    long SetupBytesEach { get; }

    /// <summary>Each product in order, with the number of its locations and the steps of its largest grid.</summary>
    IEnumerable<(int Locations, int Steps)> Products { get; }

    ProductLocationKey KeyOf(int place);

    /// <summary>Empty unless the group plays recorded series.</summary>
    byte[] InputOf(int first, int count);

    PlannedProductLocation[] Open(int first, int count, byte[]? input);
}
