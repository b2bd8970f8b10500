using System.Globalization;
using System.Text;

namespace SimCluster.Cli;

/// <summary>Results go to standard output, and all else to standard error. Users' text never reaches either as control codes.</summary>
internal static class Terminal
{
    public static void Result(string line = "") => Console.Out.WriteLine(Plain(line));

    public static void Note(string line) => Console.Error.WriteLine(Plain(line));

    public static void Warn(string line) => Note($"warning: {line}");

    public static void Error(string line) => Console.Error.WriteLine(
        $"error: {string.Join(LearnerFailedException.Indent, line.Split(LearnerFailedException.Indent).Select(Plain))}");

    /// <summary>Spells out line breaks, escape codes and the marks that reverse the direction of text.</summary>
    public static string Plain(string text)
    {
        var plain = new StringBuilder(text.Length);
        foreach (char letter in text)
        {
            bool isControl = char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
            _ = isControl ? plain.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:x4}") : plain.Append(letter);
        }

        return plain.ToString();
    }
}
