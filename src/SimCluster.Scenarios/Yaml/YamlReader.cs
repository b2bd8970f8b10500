using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace SimCluster.Scenarios;

/// <summary>Turns YAML into nodes, within limits that hold however aliases multiply the text.</summary>
internal sealed class YamlReader
{
    private readonly Parser _parser;
    private readonly Func<long, Origin> _originOf;
    private readonly ICollection<Mistake> _mistakes;
    private readonly Dictionary<string, Node> _anchors = [];
    private long _size;
    private int _aliases;

    private YamlReader(string text, Func<long, Origin> originOf, ICollection<Mistake> mistakes) =>
        (_parser, _originOf, _mistakes) = (new Parser(new StringReader(text)), originOf, mistakes);

    /// <summary>Throws if the text is not YAML. A repeated key does not stop the reading, and is added to the mistakes.</summary>
    public static Node Parse(string text, Func<long, Origin> originOf, ICollection<Mistake> mistakes)
    {
        var reader = new YamlReader(text, originOf, mistakes);
        try
        {
            return reader.ReadDocument();
        }
        catch (YamlException broken)
        {
            throw SyntaxAdvice.For(text, broken.Start.Line, broken.Message, originOf);
        }
        catch (Exception broken) when (broken is InvalidOperationException or ArgumentException or FormatException)
        {
            // The scanner gives up in these ways on some unclosed brackets and bad escapes.
            throw SyntaxAdvice.For(text, reader._parser.Current?.End.Line ?? 1, "It cannot be read from here on.", originOf);
        }
    }

    private Node ReadDocument()
    {
        _parser.Consume<Events.StreamStart>();
        Node root = new Scalar(_originOf(1), "");
        while (_parser.TryConsume<Events.DocumentStart>(out _))
        {
            Node document = Read(depth: 0);
            _parser.Consume<Events.DocumentEnd>();
            if (!document.IsNull)
            {
                root = root.IsNull
                    ? document
                    : throw document.Origin.Refusal("A second document starts here. Keep one scenario in a file.");
            }
        }

        return root;
    }

    private Node Read(int depth)
    {
        Events.ParsingEvent next = _parser.Consume<Events.ParsingEvent>();
        Origin origin = _originOf(next.Start.Line);
        if (next is Events.AnchorAlias alias)
        {
            return ++_aliases > Limits.Aliases
                ? throw origin.Refusal($"There are over {Limits.Aliases:N0} aliases. Use fewer.")
                : _anchors.TryGetValue(alias.Value.Value, out Node? target)
                    ? Copy(target, depth, origin)
                    : throw origin.Refusal(
                        $"*{alias.Value} refers to nothing above it. Mark a value with &{alias.Value}, or put the text in quotes.");
        }

        Count(origin, depth, (next as Events.Scalar)?.Value);
        Node node = next switch
        {
            Events.Scalar scalar => new Scalar(origin, scalar.Value, scalar.Style != ScalarStyle.Plain),
            Events.SequenceStart => ReadList(origin, depth),
            Events.MappingStart => ReadMap(origin, depth),
            _ => throw origin.Refusal("A value is missing here. Check the brackets and the indentation."),
        };
        if (next is Events.NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            _anchors[anchored.Anchor.Value] = node;
        }

        return node;
    }

    private ListNode ReadList(Origin origin, int depth)
    {
        List<Node> items = [];
        while (!_parser.TryConsume<Events.SequenceEnd>(out _))
        {
            items.Add(Read(depth + 1));
        }

        return new ListNode(origin, items);
    }

    private MapNode ReadMap(Origin origin, int depth)
    {
        List<Entry> entries = [], merged = [];
        HashSet<string> keys = [];
        while (!_parser.TryConsume<Events.MappingEnd>(out _))
        {
            Node keyNode = Read(depth + 1), value = Read(depth + 1);
            Scalar key = keyNode as Scalar
                ?? throw keyNode.Origin.Refusal("A list or a map stands where a key should. Check the brackets.");
            if (key is { Text: "<<", IsQuoted: false })
            {
                merged.AddRange(((value as ListNode)?.Items ?? [value]).SelectMany(
                    source => (source as MapNode)?.Entries
                        ?? throw key.Origin.Refusal("<< merges maps only. Follow it with the alias of one.")));
            }
            else if (keys.Add(key.Text))
            {
                entries.Add(new Entry(key.Origin, key.Text, value));
            }
            else if (_mistakes.Count < Limits.MistakesShown)
            {
                _mistakes.Add(key.Origin.Mistake($"{Wording.Quote(key.Text)} is given twice. Keep one."));
            }
        }

        entries.AddRange(merged.Where(entry => keys.Add(entry.Key)));
        return new MapNode(origin, entries);
    }

    /// <summary>Each copy of a map has its own identity, since --set may go on to change one copy alone.</summary>
    private Node Copy(Node node, int depth, Origin alias)
    {
        Count(alias, depth, (node as Scalar)?.Text);
        return node switch
        {
            ListNode list => list with { Items = [.. list.Items.Select(item => Copy(item, depth + 1, alias))] },
            MapNode map => new MapNode(map.Origin, [.. map.Entries.Select(CopyEntry)]),
            _ => node,
        };

        Entry CopyEntry(Entry entry)
        {
            Count(alias, depth, entry.Key);
            return entry with { Value = Copy(entry.Value, depth + 1, alias) };
        }
    }

    private void Count(Origin origin, int depth, string? text)
    {
        _size += 2 + (text?.Length ?? 0);
        if (depth > Limits.Depth)
        {
            throw origin.Refusal($"Values are nested over {Limits.Depth} deep. Check the brackets.");
        }

        if (_size > Limits.ScenarioBytes)
        {
            throw origin.Refusal(Limits.TooLarge);
        }
    }
}
