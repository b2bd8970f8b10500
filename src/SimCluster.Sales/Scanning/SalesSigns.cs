namespace SimCluster.Sales;

/// <summary>Makes sales positive and returns negative, whether the file tells them apart by their sign or by a column.</summary>
internal sealed class SalesSigns
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>>
        Sales = CellText.Words("sale|sales|sell|sold|order|invoice|payment|verkauf|rechnung|vente|venta"),
        Returns = CellText.Words("return|returns|refund|refunds|sales return|customer return|credit note|credit memo|retoure|retour|"
            + "gutschrift|rückgabe|devolución"),
        OtherMovements = CellText.Words("receipt|goods receipt|goods in|received|purchase|purchase order|restock|transfer|transfer in|"
            + "transfer out|adjustment|stock adjustment|stocktake|count|waste|wastage|shrinkage|write-off|damage|damaged|scrap|quote|"
            + "cancelled|canceled|wareneingang|umlagerung|inventur");

    private readonly RowReader _rows;
    private readonly HeaderRow _header;
    private readonly SalesReadOptions _options;
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _kinds = CellText.Words("");
    private readonly int _column;
    private readonly bool _isFlag, _namesSales;
    private long _positive, _negative, _marked, _others;

    public SalesSigns(RowReader rows, TableLayout layout, SalesReadOptions options)
    {
        (_rows, _header, _options) = (rows, layout.Header, options);
        _column = layout.Unused.Where(column => IsReturnFlag(column) || _header.Sample(column).Any(cell => Returns.Contains(cell))
            || TimeColumns.Mostly(_header, column, cell => Sales.Contains(cell) || OtherMovements.Contains(cell))).FirstOrDefault(-1);
        _isFlag = _column >= 0 && IsReturnFlag(_column);
        _namesSales = _column >= 0 && _header.Sample(_column).Any(cell => Sales.Contains(cell));
    }

    /// <summary>Whether the current row moves stock without selling it. A receipt is a sale, unless sales have another word.</summary>
    public bool IsOtherMovement()
    {
        bool isOther = _namesSales && OtherMovements.Contains(_rows[_column]);
        _others += isOther ? 1 : 0;
        return isOther;
    }

    public double Signed(double sales)
    {
        sales = _options.SalesSign == SalesSign.Negative ? 0 - sales : sales;
        if (_column >= 0 && IsReturn(_rows[_column]))
        {
            _marked++;
            return 0 - Math.Abs(sales);
        }

        _positive += sales > 0 ? 1 : 0;
        _negative += sales < 0 ? 1 : 0;
        return sales;
    }

    public void Finish(NoteBook notes)
    {
        string movements = $"Of the quantities, {_negative:N0} are negative and {_positive:N0} are positive. If the file lists stock "
            + $"movements, in which a sale is negative, give {_options.Spell("sales_sign", "negative")}.";
        if (_options.SalesSign is null && _negative > Math.Max(_positive, 2))
        {
            throw _header.Mistake($"{movements} If they are returns, give {_options.Spell("sales_sign", "positive")}.");
        }

        if (_options.SalesSign is null && 2 * _negative > _positive)
        {
            notes.Add("warning_many_negative", _negative, movements);
        }

        string column = _column < 0 ? "" : _header.Quote([_column]);
        string[] others = [.. _kinds.Set.Where(kind => kind != "" && !Sales.Contains(kind) && !Returns.Contains(kind))];
        notes.Count("marked_returns", _marked, $"Rows that {column} marks as returns", "They were read as negative sales.");
        notes.Count("other_movements", _others, $"Rows that {column} marks as deliveries, transfers, waste or the like",
            "They are not sales, and were left out.");
        notes.Count("warning_other_movements", others.Length, $"Other kinds of row under {column}",
            $"They were read like sales: {CellText.QuoteSome(others)}. Remove the rows that are not sales.");
    }

    private bool IsReturn(ReadOnlySpan<char> kind)
    {
        if (!_isFlag && _kinds.Set.Count < 100)
        {
            _kinds.Add(kind);
        }

        return _isFlag ? CellText.Flag(kind) == true : Returns.Contains(kind);
    }

    /// <summary>Under a plain "return", a 1 may be the count of items that came back beside those that were sold.</summary>
    private bool IsReturnFlag(int column) => ColumnNames.Fold(_header.Names[column]) switch
    {
        "isreturn" or "isrefund" or "returnflag" or "refundflag" => true,
        "return" or "refund" => TimeColumns.Mostly(_header, column, cell => CellText.Flag(cell) is not null && !CellText.HasDigit(cell)),
        _ => false,
    };
}
