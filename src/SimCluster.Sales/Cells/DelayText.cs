using System.Globalization;

namespace SimCluster.Sales;

/// <summary>The chances of a supplier's delays, as they are typed in one cell or one flag.</summary>
internal static class DelayText
{
    public const string Wanted = "the chances of being 0, 1, 2 or more periods late, which add up to 1, such as 0.8 0.15 0.05";

    /// <summary>Null if it is no such list. A comma is a decimal one only where something else parts the numbers.</summary>
    public static double[]? Parse(string text)
    {
        string[] parts = text.Trim().Trim('[', ']').Replace(" %", "%").Split([' ', ';', '/', '|'], StringSplitOptions.RemoveEmptyEntries);
        double[] chances = [.. (parts is [var only] ? only.Split(',') : parts).Select(Chance)];
        return Delays.AreValid(chances) ? chances : null;
    }

    private static double Chance(string text) =>
        double.TryParse(text.TrimEnd(',', '%').Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number / (text.Contains('%') ? 100 : 1)
            : double.NaN;
}
