using System.Buffers;
using System.Text;

namespace SimCluster.Scenarios;

/// <summary>
/// Writes nodes as YAML that reads back the same. The labels of a sweep's cells come from here and are released values, which
/// YamlDotNet's emitter would change: it escapes emoji and control characters in its own way.
/// </summary>
internal static class YamlWriter
{
    private const int LineLength = 120;

    private static readonly SearchValues<char> PlainLetters =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./+-");

    public static string Document(MapNode root)
    {
        var text = new StringBuilder();
        WriteBlock(text, root, "", "");
        return text.ToString();
    }

    public static string OneLine(Node node) => OneLine(node, keepsQuotes: false);

    /// <summary>Elsewhere a key decides its value's type, but in the options of a user's learner only quotes tell "1" from 1.</summary>
    private static string OneLine(Node node, bool keepsQuotes) => node switch
    {
        { IsNull: true } => "null",
        ListNode list => $"[{string.Join(", ", list.Items.Select(item => OneLine(item, keepsQuotes)))}]",
        MapNode map => $"{{{string.Join(", ", map.Entries.Select(entry => $"{Spell(entry.Key)}: {ValueOf(entry, keepsQuotes)}"))}}}",
        _ => Spell(((Scalar)node).Text, mustQuote: keepsQuotes && ((Scalar)node).IsQuoted),
    };

    private static string ValueOf(Entry entry, bool keepsQuotes = false) =>
        OneLine(entry.Value, keepsQuotes || OptionsReader.Reads(entry.Key));

    private static void WriteBlock(StringBuilder text, MapNode map, string firstIndent, string indent)
    {
        foreach (Entry entry in map.Entries)
        {
            text.Append(ReferenceEquals(entry, map.Entries[0]) ? firstIndent : indent).Append(Spell(entry.Key)).Append(':');
            (string line, bool mayBreak) = (ValueOf(entry), !OptionsReader.Reads(entry.Key));
            if (mayBreak && entry.Value is MapNode inner && line.Length + indent.Length > LineLength - entry.Key.Length)
            {
                WriteBlock(text.Append('\n'), inner, indent + "  ", indent + "  ");
            }
            else if (mayBreak && entry.Value is ListNode { Items: [MapNode, ..] } list)
            {
                WriteItems(text.Append('\n'), list, indent + "  ");
            }
            else
            {
                text.Append(' ').Append(line).Append('\n');
            }
        }
    }

    private static void WriteItems(StringBuilder text, ListNode list, string indent)
    {
        foreach (Node item in list.Items)
        {
            string line = OneLine(item);
            if (item is MapNode map && line.Length + indent.Length > LineLength)
            {
                WriteBlock(text, map, indent + "- ", indent + "  ");
            }
            else
            {
                text.Append(indent).Append("- ").Append(line).Append('\n');
            }
        }
    }

    private static string Spell(string text, bool mustQuote = false)
    {
        if (!mustQuote && text is not ("" or "-" or "null" or "Null" or "NULL") && !text.AsSpan().ContainsAnyExcept(PlainLetters))
        {
            return text;
        }

        var quoted = new StringBuilder("\"");
        foreach (char letter in text)
        {
            bool isInvisible = char.IsControl(letter) || letter is '\u2028' or '\u2029' or '\uFEFF' or >= '\uFFFE';
            _ = letter is '"' or '\\' ? quoted.Append('\\').Append(letter)
                : isInvisible ? quoted.Append($"\\u{(int)letter:x4}")
                : quoted.Append(letter);
        }

        return quoted.Append('"').ToString();
    }
}
