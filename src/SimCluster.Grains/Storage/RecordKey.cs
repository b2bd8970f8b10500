namespace SimCluster.Grains;

/// <summary>Names a stored record. These names are part of the stored format.</summary>
internal readonly record struct RecordKey(string Kind, string Run, int? Index = null)
{
    public static RecordKey RunList => new("runs", "all");

    public static RecordKey Plan(string run) => new("plan", run);

    public static RecordKey Clock(string run) => new("clock", run);

    public static RecordKey Curves(string run, int segment) => new("curves", run, segment);

    public static RecordKey Ticks(string run, int segment) => new("ticks", run, segment);

    public static RecordKey Input(string run, int shard) => new("input", run, shard);

    public static RecordKey Checkpoint(string run, int shard) => new("checkpoint", run, shard);

    public static RecordKey Results(string run, int shard) => new("results", run, shard);

    public static RecordKey Trajectories(string run, int shard) => new("trajectories", run, shard);

    public static RecordKey Pool(string run, int place) => new("pool", run, place);

    public GrainId GrainId => GrainId.Create(Kind, Index is null ? Run : $"{Run}/{Index}");

    public override string ToString() => Index is null ? $"record '{Kind}'" : $"record '{Kind}' {Index}";
}
