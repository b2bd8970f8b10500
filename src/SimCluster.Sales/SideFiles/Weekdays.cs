using System.Text.RegularExpressions;

namespace SimCluster.Sales;

/// <summary>Some days of the week, with a bit for each, from Sunday.</summary>
internal readonly partial record struct Weekdays(int Bits)
{
    public const string Wanted = "weekdays, such as Mon Thu or Mon-Fri";

    private const int All = 0x7F;

    private static readonly string[] s_names =
        "sunday monday tuesday wednesday thursday friday saturday sonntag montag dienstag mittwoch donnerstag freitag samstag".Split(' ');

    /// <summary>Null if the text is anything else. Numbers are not taken, since systems differ on which day is 1.</summary>
    public static Weekdays? Parse(string text)
    {
        if (CellText.Fold(text) is "daily" or "all" or "everyday" or "täglich")
        {
            return new Weekdays(All);
        }

        int bits = 0;
        foreach (Match part in DayOrRange().Matches(text.ToLowerInvariant()).Where(part => part.Value != "and"))
        {
            int first = NumberOf(part.Groups[1].Value), last = part.Groups[2].Success ? NumberOf(part.Groups[2].Value) : first;
            if (Math.Min(first, last) < 0)
            {
                return null;
            }

            bits |= Enumerable.Range(first, ((last - first + 7) % 7) + 1).Sum(day => 1 << (day % 7));
        }

        return bits > 0 ? new Weekdays(bits) : null;
    }

    public bool Contains(DayOfWeek day) => ((Bits >> (int)day) & 1) == 1;

    private static int NumberOf(string word) => word.Length < 2 ? -1
        : Array.FindIndex(s_names, name => name.StartsWith(word.Length > 3 ? word.TrimEnd('s') : word, StringComparison.Ordinal)) % 7;

    [GeneratedRegex(@"([\p{L}\d]+)(?:\.?\s*(?:-|–|\bto\b)\s*([\p{L}\d]+))?")]
    private static partial Regex DayOrRange();
}
