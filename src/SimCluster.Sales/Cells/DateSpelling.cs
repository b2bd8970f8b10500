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

        return Fiscal(shape, [.. numbers]) ?? Calendar(shape, [.. numbers], month)
            ?? (numbers is [int only] && month == 0 && Numbered().IsMatch(text) ? Number(only) : null);
    }

    /// <summary>20240331 and 202403 are dates. Any other number is a step.</summary>
    public static Moment? Number(int number) => number switch
    {
        >= 19_000_000 and < 22_000_000 => Moment.Date(number / 10_000, number / 100 % 100, number % 100),
        >= 199_000 and < 210_000 when number % 100 <= 53 => YearAndPart(number / 100, number % 100),
        <= Moment.LargestValue => new Moment(MomentKind.Number, number),
        _ => null,
    };

    /// <summary>A year and its part from two cells, such as FY23 and P01, or 2023/24 and Wk 5.</summary>
    public static Moment? PartOfYear(MomentKind kind, string year, string part) =>
        YearCell().Match(year) is { Success: true } first && PartCell().Match(part) is { Success: true } second
            ? Moment.PartOfYear(kind, Digits(first), Digits(second))
            : null;

    public static Moment? Week(int year, int week, int day = 1) =>
        year is >= 1000 and < 9999 && week >= 1 && week <= ISOWeek.GetWeeksInYear(year) && day is >= 1 and <= 7
            ? new Moment(MomentKind.Day, DateOnly.FromDateTime(ISOWeek.ToDateTime(year, week, DayOfWeek.Monday)).DayNumber + day - 1)
            : null;

    private static int Digits(Match match) => int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture);

    /// <summary>Labels such as FY22 W01, P03 FY22 and 2022/23 W05. A second year must be the one after the first.</summary>
    private static Moment? Fiscal(string shape, int[] n)
    {
        (int[] years, int part) =
            YearThenPart().IsMatch(shape) ? (n[..^1], n[^1]) : PartThenYear().IsMatch(shape) ? (n[1..], n[0]) : ([], 0);
        return years.Length == 1 || (years.Length == 2 && (years[1] - years[0] - 1) % 100 == 0)
            ? Moment.PartOfYear(shape.Contains('W') ? MomentKind.FiscalWeek : MomentKind.FiscalPeriod, years[0], part)
            : null;
    }

    /// <summary>
    /// In a shape, Y is four digits, n is one or two, and M is a month's name. W, Q, m, P and F stand for the words that mark a week,
    /// quarter, month, period and fiscal year.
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
        "YWn" => Moment.PartOfYear(MomentKind.Week, n[0], n[1]),
        "WnY" => Moment.PartOfYear(MomentKind.Week, n[1], n[0]),
        "YWnn" => Week(n[0], n[1], n[2]),
        "YQn" => Moment.Date(n[0], (3 * n[1]) - 2, 1),
        "QnY" => Moment.Date(n[1], (3 * n[0]) - 2, 1),

        // A week as pandas writes it: its first day, then its last.
        "YnnYnn" => Moment.Date(n[0], n[1], n[2]),

        // A header that R or a pivot gave a prefix: X2024.03.01, sales_2024-03-01.
        ['?' or 'P' or 'F', 'Y', ..] => Calendar(shape[1..], n, month),
        _ => null,
    };

    private static Moment? YearAndPart(int year, int part) => Moment.PartOfYear(MomentKind.YearAndPart, year, part);

    private static int MonthOf(string word) => Array.FindIndex(Months, names => names.Any(name => Abbreviates(word, name))) + 1;

    private static bool Abbreviates(string word, string name) => word.Length >= 3 && name.StartsWith(word, StringComparison.Ordinal);

    private static string WordShape(string word) => word switch
    {
        "w" or "wk" or "week" or "kw" or "cw" or "fw" => "W",
        "p" or "pd" or "per" or "period" or "fp" => "P",
        "fy" => "F",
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

    [GeneratedRegex("^(F[Yn]{1,2}[WPQm]|F[Yn]|Y[Yn]?P|Y[Yn]W)n$")]
    private static partial Regex YearThenPart();

    [GeneratedRegex("^([WPQm]nF[Yn]{1,2}|PnY[Yn]?|WnY[Yn])$")]
    private static partial Regex PartThenYear();

    [GeneratedRegex(@"^\p{L}{0,3} ?([0-9]{4}|[0-9]{2})([/-][0-9]{2,4}|[.,]0+)?$")]
    private static partial Regex YearCell();

    [GeneratedRegex(@"^[\p{L} _.#-]*([0-9]{1,5})([.,]0+)?$")]
    private static partial Regex PartCell();
}
