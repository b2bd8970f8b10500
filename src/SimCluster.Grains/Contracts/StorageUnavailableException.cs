namespace SimCluster.Grains;

/// <summary>The storage cannot serve at present. The message gives the cause and the cure, and the call is worth repeating.</summary>
[GenerateSerializer, Alias("storage-unavailable")]
internal sealed class StorageUnavailableException(string message) : Exception(message);
