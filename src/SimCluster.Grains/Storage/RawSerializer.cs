using Orleans.Storage;

namespace SimCluster.Grains;

/// <summary>The only state that reaches a storage provider: bytes that are already packed.</summary>
internal sealed class RawRecord
{
    public ReadOnlyMemory<byte> Bytes { get; init; }
}

/// <summary>Hands the bytes on as they are. Orleans' default, JSON, would halve the speed of a checkpoint.</summary>
internal sealed class RawSerializer : IGrainStorageSerializer
{
    public BinaryData Serialize<T>(T? input) => new(((RawRecord)(object)input!).Bytes);

    public T Deserialize<T>(BinaryData input) => (T)(object)new RawRecord { Bytes = input.ToMemory() };
}
