namespace SimCluster.Core.Learning;

/// <summary>How far above the sales that it has seen a learner may look, where nobody has told it how large demand can be.</summary>
internal static class Headroom
{
    /// <summary>A grid that reaches this far above the largest demand never limits a learner that starts small.</summary>
    public static int Above(int sales) => (2 * sales) + 2;

    /// <summary>Sales may come some way towards a ceiling before it moves, so that it seldom does.</summary>
    public static bool IsUsedUp(int ceiling, int sales) => 4 * sales > 3 * ceiling;
}
