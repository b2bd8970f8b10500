namespace SimCluster.Scenarios;

/// <summary>The numbers that a key takes, ends included, and how to say so.</summary>
internal sealed record Bounds(double Least, double Most, string Description)
{
    public static readonly Bounds Any = new(double.MinValue, double.MaxValue, "a number");
    public static readonly Bounds Signed = new(-Limits.Amount, Limits.Amount, "a number from -1e12 to 1e12");
    public static readonly Bounds Amount = new(0, Limits.Amount, "a number from 0 to 1e12");
    public static readonly Bounds Positive = new(1 / Limits.Amount, Limits.Amount, "a number above 0, from 1e-12 to 1e12");
    public static readonly Bounds Share = new(0, 1, "a number from 0 to 1");

    public bool IsWhole { get; init; }

    public bool Hold(double value) => value >= Least && value <= Most && (!IsWhole || double.IsInteger(value));
}
