using System.Globalization;

namespace SimCluster.Sales;

/// <summary>Numbers as people write them: 1,234.5 and 1.234,5 and 1 234,5 and 1'234.5, with -3, 3- or (3) for a negative.</summary>
internal static class NumberSpelling
{
    private const int Longest = 64;

    public static bool IsNumber(ReadOnlySpan<char> text) => ParseEitherWay(text) is not null;

    public static double? ParseEitherWay(ReadOnlySpan<char> text) => Parse(text, DecimalMark.Point) ?? Parse(text, DecimalMark.Comma);

    /// <summary>The value if the text is a number under this decimal mark.</summary>
    public static double? Parse(ReadOnlySpan<char> text, DecimalMark mark)
    {
        text = CellText.WithoutGuard(text);
        (double sign, Range digits) = text switch
        {
            ['(', .., ')'] => (-1, 1..^1),
            ['-' or '−', ..] => (-1, 1..),
            [.., '-'] => (-1, ..^1),
            ['+', ..] => (1, 1..),
            _ => (1, ..),
        };
        Span<char> plain = stackalloc char[Longest];
        int length = text.Length > Longest ? 0 : WithoutGroups(text[digits], mark == DecimalMark.Point ? '.' : ',', plain);
        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return CellText.HasDigit(text) && double.TryParse(plain[..length], Style, CultureInfo.InvariantCulture, out double value)
            ? value == 0 ? 0 : sign * value
            : null;
    }

    /// <summary>Copies the number with a point and no thousands marks. The length is 0 if a mark stands where none can.</summary>
    private static int WithoutGroups(ReadOnlySpan<char> text, char decimalMark, Span<char> plain)
    {
        int length = 0, groups = 0, inGroup = 0, next = 0;
        for (; next < text.Length; next++)
        {
            char letter = CellText.Narrow(text[next]);
            if (char.IsAsciiDigit(letter))
            {
                plain[length++] = letter;
                inGroup++;
            }
            else if (letter == decimalMark || !(letter is '.' or ',' or '\'' or '’' || char.IsWhiteSpace(letter)))
            {
                break;
            }
            else
            {
                // India groups by two above the first thousand: 12,34,567.
                if (groups == 0 ? inGroup is < 1 or > 3 || plain[0] == '0' : inGroup is not (2 or 3))
                {
                    return 0;
                }

                (groups, inGroup) = (groups + 1, 0);
            }
        }

        foreach (char letter in text[next..])
        {
            char narrow = CellText.Narrow(letter);
            plain[length++] = narrow == decimalMark ? '.' : narrow == '.' ? ',' : narrow;
        }

        return groups > 0 && inGroup != 3 ? 0 : length;
    }
}
