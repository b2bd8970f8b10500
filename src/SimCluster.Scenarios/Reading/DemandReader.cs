namespace SimCluster.Scenarios;

internal sealed class DemandReader(ParameterReader parameters, int episodes)
{
    private const int LongestPath = 4096;

    private static readonly Bounds Variation = new(0.001, 100, "a number from 0.001 to 100");

    /// <summary>The type as it was typed, which decides how other keys are read before the demand itself is.</summary>
    public static string? TypeOf(Field demand) => Peek(demand, "type");

    public static string? Peek(Field demand, string key) => ((demand.Node as MapNode)?.ValueOf(key) as Scalar)?.Text;

    public static bool IsContinuous(string? type) => type is "gamma" or "lognormal" or "normal";

    /// <summary>Gives null if the type is missing or unknown. <paramref name="maxStock"/> bounds a table's values.</summary>
    public DemandSpec? Read(Field field, int maxStock)
    {
        Section section = field.Section(Keys.Demand);
        if (section.Required("type", "poisson").Choice(Keys.DemandTypes) is not { } type)
        {
            return null;
        }

        foreach (string key in Keys.Demand.Where(key => !Keys.TypesTaking(key).Contains(type) && section[key].Exists))
        {
            section[key].Forbid($"It is for {string.Join(", ", Keys.TypesTaking(key))} demand, not {type}.");
        }

        if (type is "table" or "history")
        {
            return type == "table" ? ReadTable(section, maxStock) : ReadHistory(section);
        }

        Parameter mean = parameters.Read(section.Required("mean", "10"), "mean", Bounds.Amount);
        Parameter season = section["season"].Exists ? ReadSeason(section["season"].Section(Keys.Season)) : Parameter.Constant(1);
        ModelledDemand demand = type switch
        {
            "poisson" => new CountDemand(mean.Times(season), null),
            "negative-binomial" =>
                new CountDemand(mean.Times(season), parameters.Read(section.Required("dispersion", "3"), "dispersion", Bounds.Positive)),
            _ => new FractionalDemand(
                Enum.Parse<ContinuousShape>(type, ignoreCase: true), mean.Times(season), ReadDeviation(section, mean).Times(season)),
        };
        return demand with { Movement = new MovementReader(parameters, episodes).Read(section, mean) };
    }

    private Parameter ReadSeason(Section season)
    {
        if (season["factors"].Exists)
        {
            season["amplitude"].Forbid("A season has factors or an amplitude, not both.");
            season["phase"].Forbid("A phase shifts an amplitude's wave, not factors.");
            if (season["factors"].Node is Scalar)
            {
                season["factors"].Expected("a list with a factor for each period");
                return Parameter.Constant(1);
            }

            return parameters.Read(season["factors"], "factors", Bounds.Amount);
        }

        Parameter amplitude = parameters.Read(season.Required("amplitude", "0.5"), "amplitude", Bounds.Share);
        Parameter phase = parameters.Read(season.OrDefault("phase"), "phase", Bounds.Signed);
        int periods = parameters.Periods;
        return new Parameter(1 - amplitude.Most, 1 + amplitude.Most, (drawn, period) =>
            1 + (amplitude.At(drawn, period) * Math.Sin(2 * Math.PI * (period + 1 + phase.At(drawn, period)) / periods)));
    }

    private Parameter ReadDeviation(Section section, Parameter mean)
    {
        if (section["cv"].Exists)
        {
            section["sd"].Forbid("The spread is given by cv or by sd, not both.");
            return mean.Times(parameters.Read(section["cv"], "cv", Variation));
        }

        Parameter deviation = parameters.Read(section.Required("sd", "3, or cv: 0.3 for a share of the mean"), "sd", Bounds.Positive);
        if (mean.Most > 0 && (deviation.Least < Variation.Least * mean.Most || deviation.Most > Variation.Most * mean.Most))
        {
            section["sd"].Reject("Keep it between 0.001 and 100 times the mean. Demand with no spread is a table.");
        }

        return deviation;
    }

    private TableDemand ReadTable(Section section, int maxStock)
    {
        Field[] valueRows = RowsOf(section.Required("values", "[0, 1, 2]"));
        Field[] chanceRows = RowsOf(section.Required("probabilities", "[0.7, 0.2, 0.1]"));
        int[][] values = [.. valueRows.Select(row => row.Items("[0, 1, 2]").Select(ReadValue).ToArray())];
        double[][] chances = [.. chanceRows.Select(ReadChances)];
        for (int period = 0; period < Math.Max(values.Length, chances.Length) && values.Length * chances.Length > 0; period++)
        {
            int valueCount = values[period % values.Length].Length, chanceCount = chances[period % chances.Length].Length;
            if (valueCount != chanceCount && valueCount > 0 && chanceCount > 0)
            {
                (values.Length > chances.Length ? valueRows : chanceRows)[period]
                    .Reject($"There are {valueCount} values and {chanceCount} probabilities. Give one probability for each value.");
            }
        }

        return new TableDemand(values, chances);

        int ReadValue(Field field)
        {
            long value = field.Whole(0, int.MaxValue) ?? 0;
            if (value > maxStock)
            {
                field.Reject($"{value} is above max_stock, {maxStock}. Raise max_stock, or lower the value.");
            }

            return (int)value;
        }
    }

    private Field[] RowsOf(Field field) =>
        field.Node is ListNode { Items: [ListNode, ..] } ? field.PerPeriod(parameters.Periods) : [field];

    private static double[] ReadChances(Field row)
    {
        double[] chances = [.. row.Items("[0.7, 0.2, 0.1]").Select(chance => chance.Number(Bounds.Share))];
        if (chances.Length > 0 && Math.Abs(chances.Sum() - 1) > Math.Max(TableDemand.Tolerance, RoundingError(chances)))
        {
            row.Reject($"These add up to {chances.Sum():G9}. Make them add up to 1.");
        }

        return chances;
    }

    /// <summary>The most by which rounding to two decimals or more could move the sum, as when a third is written 0.333.</summary>
    private static double RoundingError(double[] chances)
    {
        int decimals = Enumerable.Range(1, 9).FirstOrDefault(places => chances.All(chance => Math.Round(chance, places) == chance), 9);
        return decimals < 2 ? 0 : Math.Min(chances.Count(chance => chance > 0) * 0.5 * Math.Pow(10, -decimals), 0.05) + 1e-12;
    }

    private static HistorySpec ReadHistory(Section section)
    {
        List<(SalesOption, string)> options = [];
        foreach (SalesOption option in SalesOptions.All)
        {
            Field given = section[option.Key];
            foreach (Field field in option.Repeats && given.Node is ListNode ? given.Items("[holidays.csv, promotions.csv]") : [given])
            {
                if ((option.IsPath ? ReadPath(field) : option.Choices.Count > 0 ? field.Choice(option.Choices) : field.Text()) is { } text)
                {
                    options.Add((option, text));
                }
            }
        }

        string file = ReadPath(section.Required("file", "sales.csv")) ?? "";
        var history = new HistorySpec(file, section.OrDefault("mode").Choice(Keys.HistoryModes) == "resample", options);
        foreach (string key in HistorySpec.KeysOfDates.Where(key => history.Resamples && history.Has(key)))
        {
            section[key].Forbid("Resampling mixes the records of all dates, so nothing can be announced for one of them.");
        }

        return history;
    }

    public static string? ReadPath(Field field)
    {
        string? path = field.Text(LongestPath);
        if (path is not null && !File.Exists(path))
        {
            field.Reject($"There is no file {path}. Paths are relative to the scenario file.");
        }

        return path;
    }
}
