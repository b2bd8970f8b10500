using System.Globalization;
using System.Text.RegularExpressions;

namespace SimCluster.Sales;

/// <summary>The usual spellings of a date, a week, a month or a step's number.</summary>
internal static partial class DateSpelling
{
    private static readonly string[][] Months =
    [
        .. new[]
        {
            "january januar janvier enero", "february februar février febrero", "march märz mrz mars marzo", "april avril abril",
            "may mai mayo", "june juni juin junio", "july juli juillet julio", "august août agosto", "september septembre septiembre",
            "october oktober octobre octubre", "november novembre noviembre", "december dezember décembre diciembre",
        }.Select(names => names.Split(' ')),
    ];

    private static readonly string[] Weekdays = [.. Enum.GetNames<DayOfWeek>().Select(day => day.ToLowerInvariant())];

    public static bool IsDate(string text) => Parse(text) is { Kind: not MomentKind.Number };

    /// <summary>The date stays as written, whatever time zone follows it.</summary>
    public static ReadOnlySpan<char> WithoutTimeOfDay(ReadOnlySpan<char> text) =>
        text.IndexOf(':') is > 0 and int colon && text[..colon].LastIndexOfAny(' ', 'T') is > 0 and int end ? text[..end] : text;

    public static Moment? Parse(ReadOnlySpan<char> cell)
    {
        if (cell.Length > 60 || !CellText.HasDigit(cell))
        {
            return null;
        }

        string text = string.Concat(WithoutTimeOfDay(cell).ToString().Select(CellText.Narrow)).ToLowerInvariant();
        text = WholeNumberWithFraction().Replace(text, "$1");
        List<int> numbers = [];
        string shape = "";
        int month = 0;
        foreach (string token in Tokens().Matches(text).Select(match => match.Value))
        {
            if (int.TryParse(token, CultureInfo.InvariantCulture, out int number))
            {
                numbers.Add(number);
                shape += token.Length switch { <= 2 => "n", 4 => "Y", _ => "#" };
            }
            else if (MonthOf(token) is > 0 and int named)
            {
                (month, shape) = (named, shape + "M");
            }
            else
            {
                shape += WordShape(token);
            }
        }

        return Calendar(shape, [.. numbers], month)
            ?? (numbers is [int only] && month == 0 && Numbered().IsMatch(text) ? Number(only) : null);
    }

    /// <summary>20240331 and 202403 are dates. Any other number is a step.</summary>
    public static Moment? Number(int number) => number switch
    {
        >= 19_000_000 and < 22_000_000 => Moment.Date(number / 10_000, number / 100 % 100, number % 100),
        >= 199_000 and < 210_000 when number % 100 is >= 1 and <= 53 => new Moment(MomentKind.YearAndPart, number),
        <= Moment.LargestValue => new Moment(MomentKind.Number, number),
        _ => null,
    };

    public static Moment? Week(int year, int week, int day = 1) =>
        year is >= 1000 and < 9999 && week >= 1 && week <= ISOWeek.GetWeeksInYear(year) && day is >= 1 and <= 7
            ? new Moment(MomentKind.Day, DateOnly.FromDateTime(ISOWeek.ToDateTime(year, week, DayOfWeek.Monday)).DayNumber + day - 1)
            : null;

    /// <summary>
    /// In a shape, Y is four digits, n is one or two, M is a month's name, and W, Q and m mark a week, quarter and month.
    /// </summary>
    private static Moment? Calendar(string shape, int[] n, int month) => shape switch
    {
        "Ynn" => Moment.Date(n[0], n[1], n[2]),
        "nnY" or "nnn" => Moment.Unordered(n[0], n[1], n[2]),
        "nMY" or "MnY" or "nMn" or "Mnn" => Moment.Date(Moment.FullYear(n[1]), month, n[0]),
        "YMn" => Moment.Date(n[0], month, n[1]),
        "MY" or "YM" or "Mn" => Moment.Date(Moment.FullYear(n[0]), month, 1),
        "Ymn" => Moment.Date(n[0], n[1], 1),
        "Yn" => YearAndPart(n[0], n[1]),
        "nY" => YearAndPart(n[1], n[0]),
        "YWn" => Week(n[0], n[1]),
        "WnY" => Week(n[1], n[0]),
        "YWnn" => Week(n[0], n[1], n[2]),
        "YQn" => Moment.Date(n[0], (3 * n[1]) - 2, 1),
        "QnY" => Moment.Date(n[1], (3 * n[0]) - 2, 1),

        // A week as pandas writes it: its first day, then its last.
        "YnnYnn" => Moment.Date(n[0], n[1], n[2]),

        // A header that R or a pivot gave a prefix: X2024.03.01, sales_2024-03-01.
        ['?', 'Y', ..] => Calendar(shape[1..], n, month),
        _ => null,
    };

    private static Moment? YearAndPart(int year, int part) =>
        year is >= 1900 and < 2200 && part is >= 1 and <= 53 ? new Moment(MomentKind.YearAndPart, (year * 100) + part) : null;

    private static int MonthOf(string word) => Array.FindIndex(Months, names => names.Any(name => Abbreviates(word, name))) + 1;

    private static bool Abbreviates(string word, string name) => word.Length >= 3 && name.StartsWith(word, StringComparison.Ordinal);

    private static string WordShape(string word) => word switch
    {
        "w" or "wk" or "week" or "kw" or "cw" => "W",
        "q" => "Q",
        "m" => "m",
        "st" or "nd" or "rd" or "th" or "of" or "de" or "年" or "月" or "日" => "",
        _ => Weekdays.Any(day => Abbreviates(word, day)) ? "" : "?",
    };

    [GeneratedRegex(@"[0-9]+|\p{L}+")]
    private static partial Regex Tokens();

    /// <summary>12.0 from a column of floats, and 45352.75, a serial date with a time of day.</summary>
    [GeneratedRegex(@"^([0-9]+(?=[.,]0+$)|[0-9]{5})[.,][0-9]+$")]
    private static partial Regex WholeNumberWithFraction();

    [GeneratedRegex(@"^(\p{L}[\p{L} _.#-]*)?[0-9]+$")]
    private static partial Regex Numbered();
}
