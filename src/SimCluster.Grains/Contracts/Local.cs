namespace SimCluster.Grains;

/// <summary>Passes a value by reference between a shard and the grains beside it. Such a message never leaves its silo.</summary>
[GenerateSerializer, Immutable, Alias("local`1")]
internal readonly struct Local<T>(T value)
    where T : class
{
    [NonSerialized]
    private readonly T? _value = value;

    public T Value => _value ?? throw new InvalidOperationException("A message for a local grain came from another silo.");
}
