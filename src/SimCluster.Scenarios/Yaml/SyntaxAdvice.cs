namespace SimCluster.Scenarios;

/// <summary>Names the usual causes of broken YAML, which the parser describes only in its own terms.</summary>
internal static class SyntaxAdvice
{
    /// <summary>The parser often stumbles a line or two away from the cause.</summary>
    private const int LinesAround = 2;

    public static BadInputException For(string text, long line, string complaint, Func<long, Origin> originOf)
    {
        string[] lines = text.ReplaceLineEndings("\n").Split('\n');
        bool isJson = text.AsSpan().TrimStart().StartsWith('{');
        line = Math.Clamp(line, 1, lines.Length);

        // A tab is reported where its map begins, which may be any number of lines above it.
        long last = complaint.Contains(" tab") ? lines.Length : Math.Min(lines.Length, line + LinesAround);
        for (long near = Math.Max(1, line - LinesAround); near <= last; near++)
        {
            if (CauseIn(lines[near - 1], isJson, complaint) is { } cause)
            {
                return originOf(near).Refusal(cause);
            }
        }

        return originOf(line).Refusal(
            $"This is not valid YAML. {Wording.Shorten(complaint, 200).TrimEnd('.')}. " +
            "Check the indentation, brackets and quotes on and around this line, and that a space follows each colon.");
    }

    private static string? CauseIn(string line, bool isJson, string complaint)
    {
        string content = line.TrimStart(' ', '\t');
        return content switch
        {
            "" or ['#', ..] => null,
            ['`', '`', '`', ..] => "This line is a Markdown fence, copied along with the scenario. Remove it, and the one at the end.",
            ['/', '/' or '*', ..] => "Comments start with #, not with //. Change or remove this one.",
            _ when !isJson && line.AsSpan(0, line.Length - content.Length).Contains('\t') =>
                "This line is indented with a tab, which YAML does not allow. Indent with spaces.",
            _ when content.Contains('\u00A0') => "This line holds a no-break space, as text copied from a page does. Type a plain space.",
            _ when content.Contains('\\') && (complaint.Contains("escape") || complaint.Contains("hexadecimal")) =>
                "A backslash is special between double quotes. Put a Windows path between single quotes, or use / in it.",
            _ => null,
        };
    }
}
