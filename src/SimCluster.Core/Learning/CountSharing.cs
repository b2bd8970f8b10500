using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core.Learning;

/// <summary>
/// Lets a counting learner add the others' records to its own, which is the paper's aggregation carried from periods to locations.
/// Its summary is what it has seen since it last shared.
/// </summary>
internal sealed class CountSharing(ICountingLearner learner, int periods) : ILearner, ISharingLearner, IExplores, IHearsPromotions
{
    /// <summary>With the most periods that an episode can have, a count then stays exact in single precision.</summary>
    public const int LongestInterval = 10_000;

    [ThreadStatic]
    private static int[]? t_news;

    private readonly RecordCounts _shape = learner.Counts;
    private readonly int[] _unshared = new int[learner.Counts.Length];

    // The latest episode is held back until a policy is needed. If sharing comes first, it arrives together with the others' records,
    // so a bound that can only rise never rests on part of an episode's records.
    private readonly Observation[] _heldBack = new Observation[periods];
    private bool _isHoldingBack;

    public Policy Policy => learner.Policy;

    public int SummaryLength => _unshared.Length;

    public void Observe(ReadOnlySpan<Observation> episode)
    {
        CatchUp();
        episode.CopyTo(_heldBack);
        _shape.Count(episode, _unshared);
        _isHoldingBack = true;
    }

    public void Announce(int episode, ReadOnlySpan<bool> isPromoted) => (learner as IHearsPromotions)?.Announce(episode, isPromoted);

    public bool Replan() => CatchUp().Replan();

    public CdfTable Model() => CatchUp().Model();

    public CdfTable SettledModel() => (CatchUp() as IExplores)?.SettledModel() ?? learner.Model();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSummary(Span<double> sums)
    {
        int index = 0;
        for (int lanes = Vector<double>.Count; index <= _unshared.Length - (2 * lanes); index += 2 * lanes)
        {
            Vector.Widen(Vector.ConvertToSingle(new Vector<int>(_unshared, index)), out Vector<double> low, out Vector<double> high);
            (new Vector<double>(sums[index..]) + low).CopyTo(sums[index..]);
            (new Vector<double>(sums[(index + lanes)..]) + high).CopyTo(sums[(index + lanes)..]);
        }

        for (; index < _unshared.Length; index++)
        {
            sums[index] += _unshared[index];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Borrow(ReadOnlySpan<double> pooled)
    {
        Span<int> news = Buffers.AtLeast(ref t_news, _unshared.Length).AsSpan(0, _unshared.Length);
        for (int index = 0; index < news.Length; index++)
        {
            news[index] = double.ConvertToIntegerNative<int>(pooled[index]) - _unshared[index];
        }

        _shape.Count(_isHoldingBack ? _heldBack : [], news);
        if (news.ContainsAnyExcept(0))
        {
            learner.Add(news);
        }

        Array.Clear(_unshared);
        _isHoldingBack = false;
    }

    public void Save(BinaryWriter writer)
    {
        learner.Save(writer);
        writer.WriteCounts(_unshared);
        writer.Write(_isHoldingBack);
        writer.WriteValues<Observation>(_isHoldingBack ? _heldBack : []);
    }

    public void Load(BinaryReader reader)
    {
        learner.Load(reader);
        reader.ReadCounts(_unshared);
        _isHoldingBack = reader.ReadBoolean();
        reader.ReadValues<Observation>(_isHoldingBack ? _heldBack : []);
    }

    private ICountingLearner CatchUp()
    {
        if (_isHoldingBack)
        {
            learner.Observe(_heldBack);
            _isHoldingBack = false;
        }

        return learner;
    }
}
