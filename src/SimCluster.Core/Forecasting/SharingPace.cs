namespace SimCluster.Core.Forecasting;

/// <summary>
/// Says when a pool's members share what changes slowly, such as the shape of a week: whenever their records have grown by a sixth. They
/// all see the same sums, and so agree. If some do not, as when one joins, all share at the next chance.
/// </summary>
internal struct SharingPace
{
    public const int SummaryLength = 3;

    private const double Growth = 7.0 / 6;

    private double _recordsNeeded, _recordsToCome;

    public readonly bool IsDue => _recordsToCome >= _recordsNeeded;

    public readonly void AddSummary(ref Span<double> sums, int records) => Summary.Add(ref sums, 1, IsDue ? 1 : 0, records);

    /// <summary>Whether the sums hold the slow parts of every member.</summary>
    public bool Borrow(ref ReadOnlySpan<double> pooled)
    {
        ReadOnlySpan<double> counts = Summary.Take(ref pooled, SummaryLength);
        (double members, double due, double records) = (counts[0], counts[1], counts[2]);
        (_recordsNeeded, _recordsToCome) = (due == members ? Growth * records : due > 0 ? 0 : _recordsNeeded, records + members);
        return due == members;
    }
}
