namespace SimCluster.Core.Simulation;

/// <summary>Names a product-location. The indices count from 0 within a cell, and tell which ones share a product or a location.</summary>
internal readonly record struct ProductLocationKey(string Product, string Location, int ProductIndex, int LocationIndex);
