using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core.Learning;

/// <summary>
/// Lets a counting learner add the others' records to its own, which is the paper's aggregation carried from periods to locations.
/// Its summary is what it has seen since it last shared.
/// </summary>
internal sealed class CountSharing(ICountingLearner learner, int periods) : ILearner, ISharingLearner, IHoldsModel
{
    [ThreadStatic]
    private static int[]? t_news;

    private readonly RecordCounts _shape = learner.Counts;

    // The latest episode is held back until a policy is needed. If sharing comes first, it arrives together with the others' records,
    // so a bound that can only rise never rests on part of an episode's records.
    private readonly Observation[] _heldBack = new Observation[periods];
    private bool _isHoldingBack;

    /// <summary>What the learner has been shown since it last shared. It stays empty if it shares after every episode.</summary>
    private int[] _shown = [];

    public Policy Policy => learner.Policy;

    public int SummaryLength => _shape.Length;

    private static int Lanes => Vector<double>.Count;

    /// <summary>Adding this leaves a whole number in the low bits. Only AVX-512 has instructions that convert between the two.</summary>
    private static Vector<double> TwoTo52 => new(1L << 52);

    public void Observe(ReadOnlySpan<Observation> episode)
    {
        CatchUp();
        episode.CopyTo(_heldBack);
        _isHoldingBack = true;
    }

    public bool Begin(int episode)
    {
        learner.Begin(episode);
        return true;
    }

    public bool Replan() => CatchUp().Replan();

    public CdfTable Predict(ModelRequest request, ModelBuffer buffer) => CatchUp().Predict(request, buffer);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSummary(Span<double> sums)
    {
        int index = 0;
        for (; index <= _shown.Length - (2 * Lanes); index += 2 * Lanes)
        {
            Vector.Widen(new Vector<int>(_shown, index), out Vector<long> low, out Vector<long> high);
            Span<double> some = sums.Slice(index, 2 * Lanes);
            (new Vector<double>(some) + (Vector.AsVectorDouble(low) | TwoTo52) - TwoTo52).CopyTo(some);
            (new Vector<double>(some[Lanes..]) + (Vector.AsVectorDouble(high) | TwoTo52) - TwoTo52).CopyTo(some[Lanes..]);
        }

        for (; index < _shown.Length; index++)
        {
            sums[index] += _shown[index];
        }

        _shape.Count(_isHoldingBack ? _heldBack : [], sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Borrow(ReadOnlySpan<double> pooled)
    {
        Span<int> news = Buffers.AtLeast(ref t_news, pooled.Length).AsSpan(0, pooled.Length);
        int index = 0;
        for (; index <= news.Length - (2 * Lanes); index += 2 * Lanes)
        {
            ReadOnlySpan<double> some = pooled.Slice(index, 2 * Lanes);
            Vector<int> all = Vector.Narrow(
                Vector.AsVectorInt64(new Vector<double>(some) + TwoTo52),
                Vector.AsVectorInt64(new Vector<double>(some[Lanes..]) + TwoTo52));
            (_shown.Length > 0 ? all - new Vector<int>(_shown, index) : all).CopyTo(news[index..]);
        }

        for (; index < news.Length; index++)
        {
            news[index] = (int)(pooled[index] - (_shown.Length > 0 ? _shown[index] : 0));
        }

        if (news.ContainsAnyExcept(0))
        {
            learner.Add(news);
        }

        Array.Clear(_shown);
        _isHoldingBack = false;
    }

    public void Save(BinaryWriter writer)
    {
        learner.Save(writer);
        writer.Write(_isHoldingBack);
        writer.WriteValues<Observation>(_isHoldingBack ? _heldBack : []);
        writer.Write(_shown.Length > 0);
        writer.WriteCounts(_shown);
    }

    public void Load(BinaryReader reader)
    {
        learner.Load(reader);
        _isHoldingBack = reader.ReadBoolean();
        reader.ReadValues<Observation>(_isHoldingBack ? _heldBack : []);
        _shown = new int[reader.ReadBoolean() ? SummaryLength : 0];
        reader.ReadCounts(_shown);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ICountingLearner CatchUp()
    {
        if (_isHoldingBack)
        {
            learner.Observe(_heldBack);
            _shown = _shown.Length > 0 ? _shown : new int[SummaryLength];
            _shape.Count<int>(_heldBack, _shown);
            _isHoldingBack = false;
        }

        return learner;
    }
}
