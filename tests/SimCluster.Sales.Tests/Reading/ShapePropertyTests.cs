using System.Text;

namespace SimCluster.Sales.Tests;

/// <summary>One known table, written in random combinations of the shapes that exports have.</summary>
public class ShapePropertyTests
{
    private const int Weeks = 16;

    private static readonly string[] Products = ["007", "oat loaf", "rye"], Shops = ["north", "south"];
    private static readonly DateTime Monday = new(2023, 11, 13);

    /// <summary>Each spells a week as one cell or two. The first week is the 46th of its year.</summary>
    private static readonly (string Header, Func<int, string> Spell)[] Calendars =
    [
        ("date", week => $"{Monday.AddDays(7 * week):yyyy-MM-dd}"),
        ("Day", week => $"{Monday.AddDays(7 * week):dd.MM.yyyy}"),
        ("week", week => $"FY{23 + ((45 + week) / 52)} W{((45 + week) % 52) + 1:00}"),
        ("week", week => $"{2023 + ((45 + week) / 53)}-W{((45 + week) % 53) + 1:00}"),
        ("timestamp", week => $"{(Monday.AddDays(7 * week) - DateTime.UnixEpoch).TotalMilliseconds}"),
        ("year,week", week => $"{2023 + ((45 + week) / 52)},{(45 + week) % 52}"),
        ("Fiscal Year,Period", week => $"{2023 + (week / 13)},P{(week % 13) + 1}"),
    ];

    private enum Shape { Wide, Subtotals, GrandTotal, BlankBelow, Headings, Returns, Movements, RowPerItem, Guarded, RowNumbers, Zipped }

    [Fact]
    public void Every_combination_gives_the_same_levels_or_a_refusal_that_names_the_cause()
    {
        IEnumerable<string> clean =
            from product in Products
            from shop in Shops
            from week in Enumerable.Range(0, Weeks)
            select $"{product},{shop},{week},{Sold(product, shop, week)}\n";
        string expected = Levels(SalesFiles.Read("product,location,step,sales\n" + string.Concat(clean), "periods=4"));
        int read = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            HashSet<Shape> shapes = [.. Enum.GetValues<Shape>().Where(_ => random.Next(4) == 0)];
            string text = Write(shapes, random), outcome = Outcome(text, shapes);
            bool namesCause = shapes.Contains(Shape.Headings) && outcome.Contains("heading");
            Assert.True(outcome == expected || namesCause, $"Seed {seed}, {string.Join(' ', shapes)}:\n{outcome}\n{text[..400]}");
            read += outcome == expected ? 1 : 0;
        }

        Assert.InRange(read, 280, 399);
    }

    private static int Sold(string product, string shop, int week) =>
        1 + (((product.Length * 5) + shop[0] + (week * week * product[1])) % 7);

    /// <summary>The levels, or the refusal. Like a user, it follows a refusal that names the flag for its shape.</summary>
    private static string Outcome(string text, HashSet<Shape> shapes, params string[] options)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        bytes = shapes.Contains(Shape.Zipped) ? ExportTests.Zip(("a.csv", bytes)) : bytes;
        try
        {
            return Levels(SalesFiles.Read(bytes, ["periods=4", .. options]));
        }
        catch (BadInputException refusal)
        {
            return options.Length > 0 ? refusal.Message
                : refusal.Message.Contains("--sales-sign negative") ? Outcome(text, shapes, "sales_sign=negative")
                : refusal.Message.Contains("--sales-column none") ? Outcome(text, shapes, "sales_column=none")
                : refusal.Message;
        }
    }

    private static string Levels(SalesTable table)
    {
        var settings = new FitSettings(new LearnerSettings("kaplan-meier")) { Holding = [1, 1, 1, 1], LostSale = [3, 3, 3, 3] };

        // A name that has a no-break space on every row keeps it.
        return string.Join("; ", Fitter.Fit(table, settings).Series.Select(fit =>
            fit.Series.Name.Replace('\u00A0', ' ') + string.Concat(fit.Periods.Select(one => (one.Level, one.MeanDemand, one.Records)))));
    }

    private static string Write(HashSet<Shape> shapes, Random random)
    {
        // A pivot table has added up its transactions, and a log of items has no figures to add or to sign.
        shapes.ExceptWith(
            shapes.Contains(Shape.Wide) ? [Shape.Returns, Shape.RowPerItem]
            : shapes.Contains(Shape.RowPerItem) ? [Shape.Subtotals, Shape.GrandTotal, Shape.BlankBelow, Shape.Movements]
            : shapes.Contains(Shape.Returns) ? [Shape.Subtotals, Shape.GrandTotal, Shape.BlankBelow]
            : []);
        shapes.ExceptWith(shapes.Contains(Shape.Headings) ? [Shape.Subtotals, Shape.GrandTotal, Shape.BlankBelow, Shape.RowNumbers] : []);
        (string time, Func<int, string> spell) = Calendars[random.Next(shapes.Contains(Shape.Wide) ? 4 : Calendars.Length)];
        int[] weeks = [.. Enumerable.Range(0, Weeks)];
        string total = Any("All", "Total", "(all)", "Sum");
        string values = shapes.Contains(Shape.Wide) ? string.Join(',', weeks.Select(spell).Append(total))
            : time + (shapes.Contains(Shape.RowPerItem) ? "" : Any(",qty", ",Net items sold", ",Units Sold")) + ",Net sales,Type";
        List<string> rows = [];
        foreach (string product in Products)
        {
            int start = rows.Count;
            rows.AddRange(Shops.SelectMany(shop => Rows(shop, week => Sold(product, shop, week))));
            for (int row = start; row < rows.Count && !shapes.Contains(Shape.Headings); row++)
            {
                rows[row] = $"{(shapes.Contains(Shape.BlankBelow) && row > start ? "" : Name(product))},{rows[row]}";
            }

            rows.InsertRange(start, shapes.Contains(Shape.Headings) ? [$"Product: {product}"] : []);
            rows.AddRange(shapes.Contains(Shape.Subtotals)
                ? Rows("", week => Shops.Sum(shop => Sold(product, shop, week))).Select(row => $"{product} Total,{row}")
                : []);
        }

        rows.AddRange(shapes.Contains(Shape.GrandTotal)
            ? Rows("", week => Products.Sum(product => Shops.Sum(shop => Sold(product, shop, week)))).Select(row => $"{total},{row}")
            : []);
        string keys = (shapes.Contains(Shape.Headings) ? "" : Any("SKU,", "Product title,", "Material,")) + Any("store", "POS location");
        return string.Join('\n', rows.Select((row, index) => shapes.Contains(Shape.RowNumbers) ? $"{index + 1},{row}" : row)
            .Prepend($"{keys},{values}"));

        string Any(params string[] choices) => choices[random.Next(choices.Length)];

        string Name(string product) => !shapes.Contains(Shape.Guarded) ? product
            : product == "007" ? Any("=\"007\"", "'007")
            : Any(product, product + "\u200B", product.Replace(" ", "\u00A0\u200E"));

        string Signed(int sold) => shapes.Contains(Shape.Movements) ? $"{(shapes.Contains(Shape.Guarded) ? "'" : "")}-{sold}" : $"{sold}";

        IEnumerable<string> Rows(string shop, Func<int, int> sold) => shapes.Contains(Shape.Wide)
            ? [$"{shop},{string.Join(',', weeks.Select(sold).Append(weeks.Sum(sold)).Select(Signed))}"]
            : weeks.SelectMany(week => Lines(sold(week), week).Select(line => $"{shop},{spell(week)},{line}"));

        IEnumerable<string> Lines(int sold, int week) =>
            (shapes.Contains(Shape.RowPerItem) ? Enumerable.Repeat("2.5,Sale", sold) : [$"{Signed(sold)},{2.5 * sold},Sale"])
            .Concat(shapes.Contains(Shape.Returns) && week % 5 == 0
                ? [shapes.Contains(Shape.RowPerItem) ? "2.5,Return" : "2,5,Return"] : []);
    }
}
