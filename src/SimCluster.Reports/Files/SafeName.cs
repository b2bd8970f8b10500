namespace SimCluster.Reports;

internal static class SafeName
{
    private const int MostLetters = 40;

    /// <summary>A user's name in a form that is safe as a file name, a key, or a word in a shell.</summary>
    public static string Of(string name)
    {
        string letters = string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_' ? letter : '-'));
        string words = string.Join('-', letters.Split('-', StringSplitOptions.RemoveEmptyEntries));
        return words == "" ? "unnamed" : words[..Math.Min(words.Length, MostLetters)].TrimEnd('-');
    }
}
