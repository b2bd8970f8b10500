using System.Text;
using System.Text.RegularExpressions;

namespace SimCluster.Sales.Tests;

public class SalesFuzzTests
{
    private static readonly string[] Pieces =
    [
        "", ",", ";", "\t", "\n", "\"", "\0", "-", "-1", "0", "NA", "1e12", "1e-320", "1,5", "1.000", "99999", "45292", "2024-W53",
        "9999-12-31", "0001-01-01", "01/02/03", "2024-02", "d_7", "Total", "true", "false", "date", "sales", "stock", "in_stock",
        "episode", "period", "year", "week", "holding", "max_stock", "open", "product", "\uD83D\uDE00", "\uFEFF", "１２", "٣",
    ];

    private static readonly string[] Texts =
    [
        .. SavedFormTests.Layouts.Values,
        "episode,period,stock,sales\n1,1,4,2\n1,2,2,2\n2,1,0,0",
        "sku,year,week,qty,in_stock,holding\na,2024,1,2,1,1\na,2024,2,0,0,1",
    ];

    [Fact]
    public void A_mangled_file_is_fitted_or_refused_and_never_crashes()
    {
        int read = Enumerable.Range(0, 2500).Count(seed =>
        {
            var random = new Random(seed);
            string[] options = [.. Enumerable.Range(0, random.Next(3)).Select(_ => AnyOption(random)), $"periods={random.Next(1, 8)}"];
            return Survives(seed, Encoding.UTF8.GetBytes(Mangled(random)), options);
        });

        Assert.InRange(read, 250, 2250);
    }

    [Theory]
    [InlineData("report.xlsx")]
    [InlineData("pandas.parquet")]
    public void A_damaged_binary_file_is_read_or_refused_and_never_crashes(string name)
    {
        byte[] whole = SavedFormTests.Saved(name);
        int read = Enumerable.Range(0, 100).Count(seed =>
        {
            var random = new Random(seed);
            byte[] damaged = whole[..(seed % 4 == 0 ? random.Next(1, whole.Length) : whole.Length)];
            damaged[random.Next(damaged.Length)] ^= (byte)(1 << random.Next(8));
            return Survives(seed, damaged, []);
        });

        Assert.InRange(read, 1, 75);
    }

    private static string AnyOption(Random random)
    {
        SalesOption[] options = [.. SalesOptions.All.Where(option => option.IsPath || option.Choices.Count > 0)];
        SalesOption option = options[random.Next(options.Length)];
        return $"{option.Key}={(option.IsPath ? Mangled(random) : option.Choices[random.Next(option.Choices.Count)])}";
    }

    private static string Mangled(Random random)
    {
        List<string> parts = [.. Regex.Split(Texts[random.Next(Texts.Length)], "([,\n])")];
        for (int changes = random.Next(1, 4); changes > 0; changes--)
        {
            int at = random.Next(parts.Count);
            parts[at] = (random.Next(4) == 0 ? parts[at] : "") + Pieces[random.Next(Pieces.Length)];
        }

        return string.Concat(parts);
    }

    private static bool Survives(int seed, byte[] file, string[] options)
    {
        try
        {
            SalesTable table = SalesFiles.Read(file, options);
            foreach (SalesRecord[] records in table.Series.Select(series => series.Records.ToArray()))
            {
                Assert.All(
                    records, record => Assert.True(record.Sales >= 0 && record.Stock >= record.Sales && double.IsFinite(record.Sales)));
                Assert.Equal(records.Select(record => record.Step).Distinct().Order(), records.Select(record => record.Step));
                Assert.All(records, record => Assert.InRange(record.Step, 0, table.StepCount - 1));
            }

            int periods = table.PeriodsPerEpisode;
            Assert.NotEmpty(table.StepLabel(table.StepCount - 1) + table.PeriodLabel(periods - 1));
            double[] costs = [.. Enumerable.Repeat(1.0, periods)];
            FitResult fit =
                Fitter.Fit(table, new FitSettings(new LearnerSettings("kaplan-meier")) { Holding = costs, LostSale = costs });
            Assert.All(fit.Series, series => Assert.All(series.Periods, period => Assert.InRange(period.Level, 0, series.MaxStock)));
            return true;
        }
        catch (BadInputException)
        {
            return false;
        }
        catch (Exception failure)
        {
            throw new InvalidOperationException(
                $"Seed {seed}, with {string.Join(' ', options)}:\n{Encoding.UTF8.GetString(file)}", failure);
        }
    }
}
