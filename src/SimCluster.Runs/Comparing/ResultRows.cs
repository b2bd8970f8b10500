using System.Globalization;
using CsvHelper;

namespace SimCluster.Runs;

/// <summary>One learner's results in one product-location. The values are those of <see cref="Measure.OfResults"/>, or NaN.</summary>
internal sealed record ResultRow(string Cell, string Group, ProductLocationKey Key, string Learner, double OptimalCost, double[] Values)
{
    /// <summary>Which of the run's seeds it is, or empty if there is only one.</summary>
    public required string Repeat { get; init; }
}

/// <summary>Reads a run's units.csv a row at a time, since it can be larger than memory.</summary>
internal sealed class ResultRows : IDisposable
{
    private static readonly string[] s_columns =
        ["cell", "group", "product", "location", "learner", "optimal_cost", .. Measure.OfResults.Select(measure => measure.Column)];

    private readonly string _path;
    private readonly CsvReader _reader;
    private readonly int[] _places;
    private readonly int _repeatPlace;
    private readonly Dictionary<string, int> _products = [], _locations = [];
    private string _cell = "";
    private long _row;

    public ResultRows(string path)
    {
        _path = path;
        _reader = CsvReader.FromFile(
            path, new CsvReaderOptions { Separator = ',', HasHeader = false, FieldCountMismatch = CsvFieldCountHandling.Throw });
        List<string> header = [];
        try
        {
            for (int column = 0, count = MoveNext() ? _reader.FieldCount : 0; column < count; column++)
            {
                header.Add(_reader.GetString(column));
            }

            _places = [.. s_columns.Select(name => header.Contains(name) ? header.IndexOf(name) : throw Damaged($"has no column {name}"))];
            _repeatPlace = header.IndexOf("repeat");
        }
        catch
        {
            _reader.Dispose();
            throw;
        }
    }

    /// <summary>The next row, or null at the end.</summary>
    public ResultRow? Next()
    {
        if (!MoveNext())
        {
            return null;
        }

        (string cell, string product, string location) = (Text(0), Text(2), Text(3));
        if (cell != _cell)
        {
            _cell = cell;
            _products.Clear();
            _locations.Clear();
        }

        // A run numbers the products and locations of a cell in this same order, so the clusters of an interval are the run's own.
        _products.TryAdd(product, _products.Count);
        _locations.TryAdd(location, _locations.Count);
        double[] values = new double[Measure.OfResults.Count];
        for (int measure = 0; measure < values.Length; measure++)
        {
            values[measure] = Number(6 + measure);
        }

        var key = new ProductLocationKey(product, location, _products[product], _locations[location]);
        return new ResultRow(cell, Text(1), key, Text(4), Number(5), values)
        {
            Repeat = _repeatPlace < 0 ? "" : _reader.GetString(_repeatPlace),
        };
    }

    public void Dispose() => _reader.Dispose();

    private bool MoveNext()
    {
        try
        {
            _row++;
            return _reader.Read();
        }
        catch (CsvFormatException)
        {
            throw Damaged("does not have the columns of the first row");
        }
    }

    /// <summary>Takes off the apostrophe that keeps a spreadsheet from reading a name as a formula.</summary>
    private string Text(int column)
    {
        string text = _reader.GetString(_places[column]);
        return text is ['\'', ..] && text.TrimStart('\'').TrimStart() is ['=' or '+' or '-' or '@', ..] ? text[1..] : text;
    }

    private double Number(int column)
    {
        ReadOnlySpan<byte> cell = _reader.GetSpan(_places[column]);
        return cell.IsEmpty ? double.NaN
            : double.TryParse(cell, CultureInfo.InvariantCulture, out double number) ? number
            : throw Damaged($"has no number under {s_columns[column]}");
    }

    private BadInputException Damaged(string fault) =>
        new(_path, _row, $"This row {fault}, so the file was changed after the run wrote it. Run the scenario again.");
}
