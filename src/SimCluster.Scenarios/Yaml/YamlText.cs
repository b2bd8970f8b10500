using System.Buffers;
using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace SimCluster.Scenarios;

/// <summary>Gives nodes to YamlDotNet's emitter, so that they read back the same.</summary>
internal static class YamlText
{
    /// <summary>A map that takes more letters than this is written a key to a line.</summary>
    private const int LongestOnALine = 100;

    private static readonly EmitterSettings Settings = EmitterSettings.Default.WithIndentedSequences().WithNewLine("\n");

    private static readonly SearchValues<char> PlainLetters =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./+-");

    public static string Document(MapNode root) => Write(emitter => EmitMap(emitter, root, isBlock: true, keepsQuotes: false));

    /// <summary>The emitter marks the end of a document that is a lone value, so the value is written in a list and taken out.</summary>
    public static string OneLine(Node node) =>
        Write(emitter => Emit(emitter, new ListNode(node.Origin, [node]), mayBreak: false, keepsQuotes: false)).TrimEnd()[1..^1];

    private static string Write(Action<Emitter> emit)
    {
        using var text = new StringWriter();
        var emitter = new Emitter(text, Settings);
        emitter.Emit(new Events.StreamStart());
        emitter.Emit(new Events.DocumentStart());
        emit(emitter);
        emitter.Emit(new Events.DocumentEnd(isImplicit: true));
        emitter.Emit(new Events.StreamEnd());
        return text.ToString();
    }

    private static void Emit(Emitter emitter, Node node, bool mayBreak, bool keepsQuotes)
    {
        if (node is MapNode map)
        {
            EmitMap(emitter, map, isBlock: mayBreak && OneLine(map).Length > LongestOnALine, keepsQuotes);
        }
        else if (node is ListNode list)
        {
            bool isBlock = mayBreak && list.Items is [MapNode, ..];
            Events.SequenceStyle style = isBlock ? Events.SequenceStyle.Block : Events.SequenceStyle.Flow;
            emitter.Emit(new Events.SequenceStart(default, default, true, style));
            list.Items.ToList().ForEach(item => Emit(emitter, item, isBlock, keepsQuotes));
            emitter.Emit(new Events.SequenceEnd());
        }
        else
        {
            var scalar = (Scalar)node;
            emitter.Emit(scalar.IsNull ? new Events.Scalar("null") : Spelled(scalar.Text, mustQuote: keepsQuotes && scalar.IsQuoted));
        }
    }

    private static void EmitMap(Emitter emitter, MapNode map, bool isBlock, bool keepsQuotes)
    {
        emitter.Emit(new Events.MappingStart(default, default, true, isBlock ? Events.MappingStyle.Block : Events.MappingStyle.Flow));
        foreach (Entry entry in map.Entries)
        {
            // Elsewhere a key decides its value's type, but in the options of a user's learner only quotes tell "1" from 1.
            emitter.Emit(Spelled(entry.Key, mustQuote: false));
            Emit(emitter, entry.Value, mayBreak: isBlock, keepsQuotes || OptionsReader.Reads(entry.Key));
        }

        emitter.Emit(new Events.MappingEnd());
    }

    private static Events.Scalar Spelled(string text, bool mustQuote)
    {
        bool isPlain = !mustQuote && text is not ("" or "null" or "Null" or "NULL") && !text.AsSpan().ContainsAnyExcept(PlainLetters);
        return new Events.Scalar(default, default, text, isPlain ? ScalarStyle.Plain : ScalarStyle.DoubleQuoted, true, true);
    }
}
