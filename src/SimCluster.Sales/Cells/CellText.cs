using System.Globalization;

namespace SimCluster.Sales;

/// <summary>The words that cells use for nothing, yes, no and a total.</summary>
internal static class CellText
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>>
        Blanks =
            Words(@"na|n/a|n.a.|<na>|nan|nat|null|none|nil|missing|-|--|–|—|.|?|\N|#n/a|#nv|#div/0!|#value!|#ref!|#name?|#num!|#null!"),
        Yes = Words("1|1.0|1,0|true|t|yes|y|in stock|in_stock|instock|available|open|wahr|ja|vrai|oui|verdadero|si|sí"),
        No = Words("0|0.0|0,0|false|f|no|n|out of stock|out_of_stock|oos|unavailable|closed|falsch|nein|faux|non|falso"),
        PlainPrices =
            Words("no promo|no promotion|no_promo|no offer|no deal|not promoted|regular|normal|standard|base|full price|off|keine"),
        Totals = Words("total|totals|grand total|subtotal|sum|summe|gesamt|gesamtergebnis|total général|totaal|totale"),
        TotalsOrNames = Words("all|(all)|sub-total|sub total|result|overall|margin|mean|average|ergebnis|zwischensumme|somme|suma");

    public static bool IsBlank(ReadOnlySpan<char> cell) => cell.IsEmpty || Blanks.Contains(cell);

    public static bool? Flag(ReadOnlySpan<char> cell) => Yes.Contains(cell) ? true : No.Contains(cell) ? false : null;

    /// <summary>Whether a cell in a column of promotions says that there was none.</summary>
    public static bool IsPlainPrice(ReadOnlySpan<char> cell) => PlainPrices.Contains(cell);

    public static bool IsTotal(ReadOnlySpan<char> cell) => Totals.Contains(cell.TrimEnd(':'));

    /// <summary>Whether a label could mark a total, as All and "Rye Total" do. It could also be a product's real name.</summary>
    public static bool MayBeTotal(ReadOnlySpan<char> cell) => IsTotal(cell) || TotalsOrNames.Contains(cell)
        || IsTotal(cell[(cell.LastIndexOf(' ') + 1)..]) || IsTotal(cell[..Math.Max(cell.IndexOf(' '), 0)])
        || cell.EndsWith(" result", StringComparison.OrdinalIgnoreCase) || cell.EndsWith(" ergebnis", StringComparison.OrdinalIgnoreCase);

    /// <summary>Exports write ="007", '007 or '-3, so that a spreadsheet keeps the zeros and does not see a formula.</summary>
    public static ReadOnlySpan<char> WithoutGuard(ReadOnlySpan<char> cell) => cell switch
    {
        ['=', '"', .. var text, '"'] => text,
        ['\'', '-' or '+', ..] => cell[1..],
        ['\'', .. var digits] when !digits.IsEmpty && !digits.ContainsAnyExceptInRange('0', '9') => digits,
        _ => cell,
    };

    /// <summary>A name without its guard and its invisible marks. The two joiners stay, because some scripts spell with them.</summary>
    public static string Name(string cell) =>
        Accents.Compose(WithoutGuard(string.Concat(cell.Where(IsVisibleOrJoiner))).Trim().ToString());

    public static bool HasDigit(ReadOnlySpan<char> cell) => cell.ContainsAnyInRange('0', '9') || cell.ContainsAnyInRange('０', '９');

    /// <summary>East Asian keyboards type a second, full-width set of the ASCII characters.</summary>
    public static char Narrow(char letter) => letter is >= '！' and <= '～' ? (char)(letter - '！' + '!') : letter;

    /// <summary>Lower-case letters and digits alone, so that "On Hand" and on_hand are one name.</summary>
    public static string Fold(string text) =>
        string.Concat(Accents.Compose(text).Select(Narrow).Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    public static string Quote(ReadOnlySpan<char> cell) => cell.Length > 40 ? $"'{cell[..40]}...'" : $"'{cell}'";

    public static string QuoteSome(IReadOnlyList<string> cells, int most = 8) =>
        string.Join(", ", cells.Take(most).Select(cell => Quote(cell))) + (cells.Count > most ? $" and {cells.Count - most:N0} more" : "");

    private static bool IsVisibleOrJoiner(char letter) =>
        letter is '\u200C' or '\u200D' or '\t' or '\n'
        || char.GetUnicodeCategory(letter) is not (UnicodeCategory.Format or UnicodeCategory.Control);

    public static HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Words(string words) =>
        new HashSet<string>(words.Split('|'), StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
}
