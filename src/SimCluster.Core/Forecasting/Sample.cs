namespace SimCluster.Core.Forecasting;

/// <summary>Picks the same few of many series every time. A prime stride visits many products and many locations.</summary>
internal static class Sample
{
    public static IEnumerable<int> Of(int count, int most) =>
        count <= most ? Enumerable.Range(0, count) : Enumerable.Range(0, most).Select(n => (int)(n * 1_000_000_007L % count));

    public static IEnumerable<T> Of<T>(IReadOnlyList<T> items, int most) => Of(items.Count, most).Select(index => items[index]);
}
