using System.Globalization;

namespace SimCluster.Core.Learning;

/// <summary>
/// Gives a counting learner a memory of so many episodes. Two copies of it learn side by side, one started half a memory after the
/// other, and the older one decides. When that has lived for a whole memory, the younger takes over and a new one starts. So the counts
/// stay whole and exact, and even a learner whose levels can only fall gets to start again.
/// </summary>
internal sealed class Forgetting : ICountingLearner
{
    private readonly Func<LearningTask, ILearner> _create;
    private readonly LearningTask _task;
    private readonly int _episodesApart;
    private ICountingLearner _older, _younger;
    private int _generation;

    public Forgetting(int memory, LearningTask task, Func<LearningTask, ILearner> create)
    {
        (_create, _task, _episodesApart) = (create, task, (memory + 1) / 2);
        (_older, _younger) = (Born(-1), Born(0));
        Policy = new Policy(task.Periods, task.MaxStock);
    }

    public Policy Policy { get; }

    public RecordCounts Counts => _older.Counts;

    public void Observe(ReadOnlySpan<Observation> episode)
    {
        _older.Observe(episode);
        _younger.Observe(episode);
    }

    public void Add(ReadOnlySpan<int> counts)
    {
        _older.Add(counts);
        _younger.Add(counts);
    }

    /// <summary>This is how it knows that time has passed, also in episodes without a record.</summary>
    public bool Begin(int episode)
    {
        while (_generation < episode / _episodesApart)
        {
            (_older, _younger) = (_younger, Born(++_generation));
        }

        return true;
    }

    public bool Replan()
    {
        _older.Replan();
        return Policy.SetLevels(_older.Policy.Levels);
    }

    public CdfTable Predict(ModelRequest request, ModelBuffer buffer) => _older.Predict(request, buffer);

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(_generation);
        _older.Policy.Save(writer);
        _older.Save(writer);
        _younger.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        _generation = reader.Read7BitEncodedInt();
        (_older, _younger) = (Born(_generation - 1), Born(_generation));
        _older.Policy.Load(reader);
        _older.Load(reader);
        _younger.Load(reader);
    }

    /// <summary>Each copy counts its episodes from its own start, so it needs random numbers of its own.</summary>
    private ICountingLearner Born(int generation) =>
        (ICountingLearner)_create(_task with { Random = _task.Random.For(generation.ToString(CultureInfo.InvariantCulture)) });
}
