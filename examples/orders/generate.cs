// Writes the exports of a small invented grocery chain, as they stand on the morning of Monday 2025-12-15.
//   dotnet run examples/orders/generate.cs -- FOLDER
// The shops have ordered by a min and a max that never change, which is current.csv.
#:property PublishAot=false

if (args is not [string folder])
{
    Console.Error.WriteLine("Usage: dotnet run generate.cs -- FOLDER");
    return 2;
}

DateOnly start = new(2024, 10, 7), today = new(2025, 12, 15);
Product[] products =
[
    new("strawberries", "Fields", 1.9m, 3.2m, Pack: 4, Life: 4, Lead: 1, "Mon Tue Wed Thu Fri Sat", Mean: 9),
    new("salad", "Fields", 0.7m, 1.3m, Pack: 6, Life: 5, Lead: 1, "Mon Tue Wed Thu Fri Sat", Mean: 12),
    new("milk", "Dairy", 0.8m, 1.2m, Pack: 12, Life: 10, Lead: 2, "Mon Wed Fri", Mean: 25),
    new("cream", "Dairy", 0.9m, 1.6m, Pack: 6, Life: 12, Lead: 2, "Mon Wed Fri", Mean: 5),
    new("coffee", "Depot", 3.6m, 5.5m, Pack: 6, Life: null, Lead: 3, "Thu", Mean: 3),
    new("saffron", "Depot", 2.8m, 4.9m, Pack: 10, Life: null, Lead: 3, "Thu", Mean: 0.3),
];
(string Name, double Size)[] shops = [("harbour", 1), ("market", 0.6), ("station", 1.5)];
double[] fromSunday = [0, 0.9, 0.8, 0.9, 1, 1.3, 1.6], beforeChristmas = [1, 1.7, 2.2, 1.8, 1.4, 1.2];
Dictionary<string, List<string>> files = new()
{
    ["sales"] = ["sku,store,date,qty,closing_stock,price,promo"],
    ["products"] = ["sku,supplier,unit_cost,price,case_pack,shelf_life_days,lead_time_days,delivery_days,min_order_value,like,first_date"],
    ["stock"] = ["sku,store,on_hand,expiry_date"],
    ["open-orders"] = ["sku,store,qty,due_date"],
    ["holidays"] = ["date,until,event,open", "2024-12-25,2024-12-26,Christmas,no", "2025-12-25,2025-12-26,Christmas,no"],
    ["promotions"] = ["sku,date,price,promo"],
    ["current"] = ["sku,store,min,max"],
};
var random = new Random(1);
foreach ((int number, Product product) in products.Index())
{
    files["products"].Add($"{product.Name},{product.Supplier},{product.Cost},{product.Price},{product.Pack},{product.Life},{product.Lead},"
        + $"{product.Days},{(product.Supplier == "Depot" ? 120 : null)},,");
    files["promotions"].AddRange(Enumerable.Range(0, 28).Select(today.AddDays).Where(date => IsPromoted(number, date))
        .Select(date => $"{product.Name},{date:O},{0.75m * product.Price:0.00},1"));
    foreach ((string shop, double size) in shops)
    {
        Play(number, product, shop, size * product.Mean);
    }
}

files["open-orders"].Add("cream,market,6,2025-12-12");
files["products"].Add("mulled-wine,Depot,2.5,4,6,,3,Thu,120,coffee,2025-12-19");
foreach ((string name, List<string> rows) in files)
{
    File.WriteAllText(Path.Combine(folder, $"{name}.csv"), string.Join('\n', rows) + "\n");
}

return 0;

static bool IsPromoted(int product, DateOnly date) => (date.DayNumber + (17 * product)) % 63 < 6;

static bool IsHoliday(DateOnly date) => date is { Month: 12, Day: 25 or 26 };

void Play(int number, Product product, string shop, double mean)
{
    double cover = mean * (product.Lead + (6.0 / product.Days.Split(' ').Length));
    (int least, int most) = ((int)(cover + Math.Sqrt(cover)), (int)Math.Ceiling(cover + (1.5 * Math.Sqrt(cover))));
    files["current"].Add($"{product.Name},{shop},{least},{most}");

    // Each unit is the day on which it arrives, oldest first.
    List<DateOnly> units = [.. Enumerable.Repeat(start, most)];
    for (DateOnly date = start; date < today; date = date.AddDays(1))
    {
        DateOnly arrival = date.AddDays(product.Lead);
        if (units.Count <= least && product.Days.Contains($"{arrival:ddd}") && !IsHoliday(arrival))
        {
            units.AddRange(Enumerable.Repeat(arrival, (most - units.Count + product.Pack - 1) / product.Pack * product.Pack));
        }

        bool isPromoted = IsPromoted(number, date);
        double expected = IsHoliday(date) ? 0 : mean * fromSunday[(int)date.DayOfWeek] * (isPromoted ? 1.9 : 1)
            * (date is { Month: 12, Day: >= 20 and < 25 } ? beforeChristmas[25 - date.Day] : 1);
        int stock = units.Count(unit => unit <= date), sales = Math.Min(stock, Poisson(expected));
        units.RemoveRange(0, sales);
        units.RemoveAll(unit => date.DayNumber - unit.DayNumber + 1 >= product.Life);
        if (expected > 0)
        {
            files["sales"].Add($"{product.Name},{shop},{date:O},{sales},{stock - sales},{(isPromoted ? 0.75m : 1) * product.Price:0.00},"
                + (isPromoted ? 1 : 0));
        }
    }

    files["open-orders"].AddRange(units.Where(unit => unit >= today).CountBy(unit => unit)
        .Select(order => $"{product.Name},{shop},{order.Value},{order.Key:O}"));
    files["stock"].AddRange(units.Where(unit => unit < today).CountBy(unit => product.Life is { } life ? $"{unit.AddDays(life - 1):O}" : "")
        .Select(lot => $"{product.Name},{shop},{lot.Value},{lot.Key}").DefaultIfEmpty($"{product.Name},{shop},0,"));
}

int Poisson(double mean)
{
    int count = 0;
    for (double product = random.NextDouble(); product > Math.Exp(-mean); product *= random.NextDouble())
    {
        count++;
    }

    return count;
}

internal sealed record Product(
    string Name, string Supplier, decimal Cost, decimal Price, int Pack, int? Life, int Lead, string Days, double Mean);
