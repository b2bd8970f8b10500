namespace SimCluster.Core;

/// <summary>Pieces of error messages.</summary>
internal static class Wording
{
    private const int LongestCompared = 200;

    public static string Quote(string text) => $"'{Shorten(text, 60)}'";

    public static string Shorten(string text, int length) => text.Length <= length ? text : text[..length] + "...";

    /// <summary>A sentence that offers the nearest choice, or all of them if none is near.</summary>
    public static string Suggest(string typed, IReadOnlyList<string> choices) =>
        Nearest(typed, choices) is { } nearest ? $"Did you mean '{nearest}'?" : $"Use one of: {Shorten(string.Join(", ", choices), 600)}.";

    public static string? Nearest(string typed, IReadOnlyList<string> choices)
    {
        string bare = Bare(Shorten(typed, LongestCompared));
        string? closest = choices.MinBy(choice => Distance(bare, Bare(choice)));
        return closest is not null && Distance(bare, Bare(closest)) <= Math.Max(1, (bare.Length + 1) / 3)
            ? closest
            : choices.FirstOrDefault(choice => bare.Length >= 3 && choice.Length >= 3 && Overlap(bare, Bare(choice)));
    }

    private static bool Overlap(string first, string second) =>
        first.Contains(second, StringComparison.Ordinal) || second.Contains(first, StringComparison.Ordinal);

    private static string Bare(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The letters to add, drop, change or swap.</summary>
    private static int Distance(string from, string to)
    {
        int[,] edits = new int[from.Length + 1, to.Length + 1];
        for (int i = 0; i <= from.Length; i++)
        {
            for (int j = 0; j <= to.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[from.Length, to.Length];
    }
}
