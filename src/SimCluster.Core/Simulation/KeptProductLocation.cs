namespace SimCluster.Core.Simulation;

/// <summary>A product-location that can rest as its saved bytes, which take about a third of the memory and are one object.</summary>
internal struct KeptProductLocation(ProductLocationSetup setup, RandomSource random)
{
    [ThreadStatic]
    private static BinaryWriter? t_writer;

    private ProductLocation? _awake;

    /// <summary>It outlasts a waking, so that the next rest leaves no long-lived garbage.</summary>
    private byte[] _packed = [];
    private int _packedLength;

    public readonly bool Exists => setup is not null;

    /// <summary>Without this it starts afresh, when it is first needed.</summary>
    public void Restore(StoredBytes saved) => _awake = Unpack(saved);

    public ProductLocation Wake() => _awake ??= Peek();

    /// <summary>For reading only. If it is resting, this is a copy, and it rests on.</summary>
    public readonly ProductLocation Peek() => _awake ?? Unpack(_packedLength == 0 ? null : new(_packed.AsMemory(0, _packedLength)));

    public void Rest()
    {
        ReadOnlySpan<byte> saved = Saved();
        _packed = _packed.Length >= saved.Length ? _packed : new byte[saved.Length + (saved.Length / 8)];
        saved.CopyTo(_packed);
        (_awake, _packedLength) = (null, saved.Length);
    }

    /// <summary>The span is valid until this thread saves another.</summary>
    public readonly ReadOnlySpan<byte> Saved()
    {
        if (_awake is null && _packedLength > 0)
        {
            return _packed.AsSpan(0, _packedLength);
        }

        BinaryWriter writer = t_writer ??= new BinaryWriter(new MemoryStream());
        var stream = (MemoryStream)writer.BaseStream;
        stream.SetLength(0);
        Peek().Save(writer);
        return stream.GetBuffer().AsSpan(0, (int)stream.Length);
    }

    private readonly ProductLocation Unpack(StoredBytes? saved)
    {
        var state = ProductLocation.Create(setup, random);
        if (saved is { } bytes)
        {
            using BinaryReader reader = bytes.Reader();
            state.Load(reader);
        }

        return state;
    }
}
