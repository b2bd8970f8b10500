namespace SimCluster.Sales;

/// <summary>The steps on which one location is shut, in the past and to come.</summary>
/// <param name="steps">The single steps that are known to be shut.</param>
internal sealed class ShutDays(IReadOnlySet<int> steps)
{
    public static ShutDays Never { get; } = new(new HashSet<int>());

    public bool Contains(int step) => steps.Contains(step);
}
