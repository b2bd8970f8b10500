namespace SimCluster.Sales;

/// <summary>The words that cells use for nothing, yes, no and a total.</summary>
internal static class CellText
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>>
        Blanks =
            Words(@"na|n/a|n.a.|<na>|nan|nat|null|none|nil|missing|-|--|–|—|.|?|\N|#n/a|#nv|#div/0!|#value!|#ref!|#name?|#num!|#null!"),
        Yes = Words("1|1.0|1,0|true|t|yes|y|in stock|in_stock|instock|available|open|wahr|ja|vrai|oui|verdadero|si|sí"),
        No = Words("0|0.0|0,0|false|f|no|n|out of stock|out_of_stock|oos|unavailable|closed|falsch|nein|faux|non|falso"),
        Totals = Words("total|totals|grand total|subtotal|sum|summe|gesamt|gesamtergebnis|total général|totaal|totale");

    public static bool IsBlank(ReadOnlySpan<char> cell) => cell.IsEmpty || Blanks.Contains(cell);

    public static bool? Flag(ReadOnlySpan<char> cell) => Yes.Contains(cell) ? true : No.Contains(cell) ? false : null;

    public static bool IsTotal(ReadOnlySpan<char> cell) => Totals.Contains(cell.TrimEnd(':'));

    public static bool HasDigit(ReadOnlySpan<char> cell) => cell.ContainsAnyInRange('0', '9') || cell.ContainsAnyInRange('０', '９');

    /// <summary>East Asian keyboards type a second, full-width set of the ASCII characters.</summary>
    public static char Narrow(char letter) => letter is >= '！' and <= '～' ? (char)(letter - '！' + '!') : letter;

    /// <summary>Lower-case letters and digits alone, so that "On Hand" and on_hand are one name.</summary>
    public static string Fold(string text) =>
        string.Concat(Accents.Compose(text).Select(Narrow).Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    public static string Quote(ReadOnlySpan<char> cell) => cell.Length > 40 ? $"'{cell[..40]}...'" : $"'{cell}'";

    public static string QuoteSome(IReadOnlyList<string> cells) =>
        string.Join(", ", cells.Take(8).Select(cell => Quote(cell))) + (cells.Count > 8 ? $" and {cells.Count - 8:N0} more" : "");

    private static HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Words(string words) =>
        new HashSet<string>(words.Split('|'), StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
}
