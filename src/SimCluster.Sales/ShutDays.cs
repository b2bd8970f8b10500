namespace SimCluster.Sales;

/// <summary>The steps on which one location is shut, in the past and to come.</summary>
/// <param name="known">Steps that the file settles: true if shut, and false if announced as open.</param>
/// <param name="weekdays">For each step of a week, counted from the file's first, whether the location is now shut on it.</param>
/// <param name="firstToCome">The step from which the weekdays speak for steps that are not known.</param>
internal sealed class ShutDays(IReadOnlyDictionary<int, bool> known, bool[] weekdays, int firstToCome)
{
    public static ShutDays Never { get; } = new(new Dictionary<int, bool>(), [false], 0);

    public bool Contains(int step) =>
        known.TryGetValue(step, out bool isShut) ? isShut : step >= firstToCome && weekdays[step % weekdays.Length];
}
