namespace SimCluster.Sales;

/// <summary>Reads the numbers of one file, which has one decimal mark. The first number that can be read only one way settles it.</summary>
internal sealed class NumberReader(RowReader rows, string[] header, SalesReadOptions options)
{
    public const string Currencies = "$€£¥₹ \u00A0";

    private DecimalMark? _mark = options.DecimalMark;
    private (long Line, string Text)? _proof, _firstDoubt;
    private long _doubts;
    private bool _doubtsHaveComma;

    /// <summary>Whether numbers read before the decimal mark was known were read wrongly.</summary>
    public bool MustReadAgainWithComma => _firstDoubt is not null && _mark == DecimalMark.Comma;

    /// <summary>NaN for a blank.</summary>
    public double Read(int column, bool isMoney = false)
    {
        ReadOnlySpan<char> text = rows[column];
        (long whole, int digits) = (0, 0);
        for (; digits < text.Length && char.IsAsciiDigit(text[digits]); digits++)
        {
            whole = (whole * 10) + (text[digits] - '0');
        }

        if (digits == text.Length && digits is > 0 and <= 12)
        {
            return whole;
        }

        if (text.IsEmpty || (!char.IsAsciiDigit(text[0]) && CellText.IsBlank(text)))
        {
            rows.RefuseUnsavedFormulas(column, header);
            return double.NaN;
        }

        double value = rows.StoredNumber(column) ?? Parse(isMoney ? text.Trim(Currencies) : text, column);
        return Math.Abs(value) <= SalesLimits.Quantity
            ? value
            : throw rows.Mistake($"{Cell(column)} is beyond the limit of {SalesLimits.Quantity:N0}. Correct it, or leave it blank.");
    }

    /// <summary>Refuses a file whose numbers could all be read both ways, to different values.</summary>
    public void Finish(NoteBook notes)
    {
        if (_mark is not null || _firstDoubt is not var (line, text))
        {
            return;
        }

        string point = options.Spell("decimal_mark", "point"), comma = options.Spell("decimal_mark", "comma");
        if (_doubtsHaveComma || !rows.IsCommaSeparated)
        {
            throw new BadInputException(rows.Path, line, $"'{text}' is ambiguous, and no other number shows the decimal mark. Give "
                + $"{point} to read it as {NumberSpelling.Parse(text, DecimalMark.Point)}, "
                + $"or {comma} for {NumberSpelling.Parse(text, DecimalMark.Comma)}.");
        }

        notes.Count("decimal_point", _doubts, $"Numbers like {text}", $"They were read as fractions. If they are thousands, give {comma}.");
    }

    private double Parse(ReadOnlySpan<char> text, int column)
    {
        if (_mark is { } known && NumberSpelling.Parse(text, known) is { } value)
        {
            return value;
        }

        double? byPoint = NumberSpelling.Parse(text, DecimalMark.Point), byComma = NumberSpelling.Parse(text, DecimalMark.Comma);
        if ((byPoint ?? byComma) is not { } either)
        {
            throw rows.Mistake($"{Cell(column)} is not a number. Correct it, or leave it blank.");
        }

        if (_mark is { } mark)
        {
            string source = _proof is var (line, proof) ? $"'{proof}' on line {line}" : options.Spell("decimal_mark");
            throw rows.Mistake(
                $"{Cell(column)} does not fit the decimal {SalesOptions.NameOf(mark)} of {source}. Use one mark throughout.");
        }

        if (byPoint is null || byComma is null)
        {
            (_mark, _proof) = (byPoint is null ? DecimalMark.Comma : DecimalMark.Point, (rows.Line, text.ToString()));
        }
        else if (byPoint != byComma)
        {
            _firstDoubt ??= (rows.Line, text.ToString());
            _doubtsHaveComma |= text.Contains(',');
            _doubts++;
        }

        return either;
    }

    private string Cell(int column) => $"{CellText.Quote(rows[column])} under {CellText.Quote(header[column])}";
}
