namespace SimCluster.Sales;

/// <summary>Which column of a header has which role: the one that the user named, or else the one with the most usual name.</summary>
internal sealed class NamedColumns
{
    public const string NoColumn = "none";

    private readonly HeaderRow _header;
    private readonly SalesReadOptions _options;
    private readonly Dictionary<ColumnRole, List<(int Column, int Rank)>> _candidates = Enum.GetValues<ColumnRole>()
        .ToDictionary(role => role, _ => new List<(int, int)>());

    public NamedColumns(HeaderRow header, SalesReadOptions options, bool isSecondFile)
    {
        (_header, _options) = (header, options);
        HashSet<int> taken = [];
        HashSet<ColumnRole> settled = [];
        foreach ((ColumnRole role, string name) in options.Columns)
        {
            int column = Array.FindIndex(header.Names, cell => cell.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
            if (column >= 0)
            {
                _candidates[role].Add((column, 0));

                // Results may be grouped by a column that has another use too, such as the location's.
                taken.UnionWith(role == ColumnRole.Group ? [] : [column]);
            }

            // The options name the sales file's columns. A second file may use those names or the usual ones.
            if (column >= 0 || !isSecondFile)
            {
                settled.Add(role);
            }

            bool mayBeElsewhere = isSecondFile || (role == ColumnRole.InStock && options.InStockFile is not null)
                || (TermColumns.Roles.Contains(role) && options.CostFile is not null);
            Missing ??= column < 0 && name != NoColumn && !mayBeElsewhere ? role : null;
        }

        for (int column = 0; column < header.Names.Length; column++)
        {
            if (!taken.Contains(column) && ColumnNames.RoleOf(header.Names[column]) is var (usual, rank)
                && ByContents(usual, column) is var role && !settled.Contains(role))
            {
                _candidates[role].Add((column, role == usual ? rank : int.MaxValue));
            }
        }

        // Tills export a column of SKUs even for shops that use none.
        if (All(ColumnRole.Product).Any(column => header.Sample(column).Any()))
        {
            _candidates[ColumnRole.Product].RemoveAll(each => !header.Sample(each.Column).Any());
        }

        // Beside a count in whole numbers, "sales" with cents or a currency is the revenue.
        if (All(ColumnRole.Sales).Any(column => ColumnNames.CountsUnits(header.Names[column]) && IsWhole(column)))
        {
            _candidates[ColumnRole.Sales].RemoveAll(each => ColumnNames.NamesCurrency(header.Names[each.Column])
                || (ColumnNames.MayBeMoney(header.Names[each.Column]) && !IsWhole(each.Column)));
        }
    }

    /// <summary>A role whose column the user named, and this row lacks.</summary>
    public ColumnRole? Missing { get; }

    /// <summary>The role's column, or -1. Two equally good names are a mistake.</summary>
    public int this[ColumnRole role]
    {
        get
        {
            List<(int Column, int Rank)> all = _candidates[role];
            int[] best = [.. all.Where(candidate => candidate.Rank == all.Min(other => other.Rank)).Select(candidate => candidate.Column)];
            return best.Length <= 1
                ? best.FirstOrDefault(-1)
                : throw _header.Mistake($"The columns {_header.Quote(best)} could each hold the {Words(role)}. "
                    + $"Choose one with {_options.Spell(SalesOptions.KeyOf(role))}, or rename the others.");
        }
    }

    public static string Words(ColumnRole role) => SalesOptions.NameOf(role).Replace('-', ' ');

    public bool Has(ColumnRole role) => _candidates[role].Count > 0;

    public IEnumerable<int> All(ColumnRole role) =>
        _candidates[role].OrderBy(candidate => candidate.Rank).Select(candidate => candidate.Column);

    private bool IsWhole(int column) => _header.Sample(column).Where(cell => CellText.HasDigit(cell))
        .All(cell => NumberSpelling.ParseEitherWay(cell) is { } number && double.IsInteger(number));

    /// <summary>Whether a column gives the share of each day with stock: never above 1, and 1 on a good day.</summary>
    private bool HoldsShares(int column) => _header.Sample(column).Max(cell => NumberSpelling.ParseEitherWay(cell)) == 1;

    /// <summary>"In stock" may head a count, and "Stock" may head yes and no.</summary>
    private ColumnRole ByContents(ColumnRole role, int column) => role switch
    {
        ColumnRole.InStock when !ColumnNames.IsNegativeFlag(_header.Names[column]) && !HoldsShares(column)
            && _header.Sample(column).Any(cell => CellText.Flag(cell) is null && NumberSpelling.IsNumber(cell)) => ColumnRole.Stock,
        ColumnRole.Stock when _header.Sample(column).Any()
            && _header.Sample(column).All(cell => CellText.Flag(cell) is not null && !CellText.HasDigit(cell)) => ColumnRole.InStock,
        _ => role,
    };
}
