namespace SimCluster.Grains;

[Alias("run-list")]
internal interface IRunListGrain : IGrainWithIntegerKey
{
    /// <summary>The ids of the cluster's runs, oldest first.</summary>
    [Alias("List")]
    Task<string[]> List();
}
