using System.Globalization;

namespace SimCluster.Scenarios;

/// <summary>
/// One value of a scenario, which may be absent. Reading an absent one gives null or NaN, and so does a mistake, which is noted.
/// </summary>
internal sealed record Field(ReadContext Context, string Path, Node? Node, Origin Origin)
{
    /// <summary>The top-level map whose keys this one takes over. A mistake in one of those is reported there, and so only once.</summary>
    public Field? Base { get; init; }

    public bool Exists => Node is not null;

    public bool Is(string word) => Used?.Text == word;

    public bool IsZero => Parsed == 0;

    /// <summary>One key of a map, found without checking the others.</summary>
    public Field Child(string key) => (Node as MapNode)?.ValueOf(key) is { } value
        ? new Field(Context, $"{Path}.{key}".TrimStart('.'), value, value.Origin)
        : this with { Path = $"{Path}.{key}".TrimStart('.'), Node = null };

    public void Reject(string message)
    {
        if (Context.IsChecked)
        {
            Context.Mistakes.Add(Origin.Mistake(Path.Length == 0 ? message : $"{Path}: {message}"));
        }
    }

    /// <summary>Rejects the value, if there is one, because nothing would read it.</summary>
    public void Forbid(string reason)
    {
        if (Exists)
        {
            Reject($"{reason} Remove this key.");
        }
    }

    public void Expected(string what, string advice = "")
    {
        string found = Node switch
        {
            Scalar { IsNull: false } scalar => Wording.Quote(scalar.Text),
            ListNode list => list.Items.Count == 0 ? "An empty list" : "A list",
            MapNode => "A map of keys",
            _ => "An empty value",
        };
        Reject($"{found} will not do. Give {what}.{advice}");
    }

    public double Number(Bounds bounds)
    {
        if (Exists && Context.IsChecked && !bounds.Hold(Parsed))
        {
            Expected(bounds.Description, AdviceOnDigits);
            return double.NaN;
        }

        return Parsed;
    }

    public long? Whole(long least, long most)
    {
        if (Used is { } scalar && decimal.TryParse(scalar.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
            && decimal.IsInteger(value) && ((value >= least && value <= most) || !Context.IsChecked))
        {
            return (long)value;
        }

        if (Exists)
        {
            Expected(
                least == long.MinValue ? "a whole number of at most 18 digits" : $"a whole number from {least} to {most}", AdviceOnDigits);
        }

        return null;
    }

    /// <summary>A whole number from 1, or 0 if there is none.</summary>
    public int Count(int most) => (int)(Whole(1, most) ?? 0);

    public string? Text(int longest = Limits.NameLength)
    {
        if (Used is { IsNull: false, Text: var text } && !string.IsNullOrWhiteSpace(text)
            && (text.Length <= longest || !Context.IsChecked))
        {
            return text;
        }

        if (Exists)
        {
            Expected($"text of 1 to {longest} characters");
        }

        return null;
    }

    public string? Choice(IReadOnlyList<string> choices, string ifNoneIsNear = "")
    {
        if (Used is { Text: var text })
        {
            if (choices.Contains(text))
            {
                return text;
            }

            Reject($"{Wording.Quote(text)} is not known. {Wording.Suggest(text, choices)}"
                + (Wording.Nearest(text, choices) is null ? ifNoneIsNear : ""));
        }
        else if (Exists)
        {
            Expected($"one of: {string.Join(", ", choices)}");
        }

        return null;
    }

    /// <summary>False if it is absent.</summary>
    public bool Flag()
    {
        bool value = false;
        if (Exists && !bool.TryParse(Used?.Text, out value))
        {
            Expected("true or false");
        }

        return value;
    }

    /// <summary>The items of a list that may not be empty.</summary>
    public Field[] Items(string example, int most = int.MaxValue)
    {
        if (Node is ListNode { Items: { Count: > 0 } items })
        {
            if (items.Count <= most || !Context.IsChecked)
            {
                return [.. items.Select((item, index) => new Field(Context, $"{Path}.{index + 1}", item, item.Origin))];
            }

            Reject($"The list has {items.Count:N0} items. Give at most {most:N0}.");
        }
        else if (Exists)
        {
            Expected($"a list such as {example}");
        }

        return [];
    }

    /// <summary>
    /// The items of a list with one for each period. With 0 periods, which stands for a mistake elsewhere, any length will do.
    /// </summary>
    public Field[] PerPeriod(int periods)
    {
        Field[] items = Items("[1, 1, 2], with a value for each period", Limits.Periods);
        if (items.Length > 0 && periods > 0 && items.Length != periods)
        {
            Reject($"The list has {items.Length} items, but periods is {periods}. Give one for each period.");
        }

        return items;
    }

    public Section Section(IReadOnlyList<string> keys) => new(this, keys);

    private Scalar? Used => Context.Use(Node);

    private double Parsed =>
        Used is { } scalar && double.TryParse(scalar.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value + 0.0
            : double.NaN;

    private string AdviceOnDigits => Node is Scalar { Text: [>= '0' and <= '9', ..] text } && text.AsSpan().ContainsAny(",_ '%")
        ? " Write it with a decimal point, and with no thousands separator or unit."
        : "";
}
