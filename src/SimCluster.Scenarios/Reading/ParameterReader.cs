namespace SimCluster.Scenarios;

/// <summary>Reads one group's numbers, lists by period and distributions, and gathers what they draw.</summary>
internal sealed class ParameterReader(int periods)
{
    private static readonly string[] Kinds = ["uniform", "lognormal", "choice", "multiply"];
    private static readonly Bounds Sigma = new(0, 5, "a number from 0 to 5");

    public int Periods => periods;

    public List<Draw> Draws { get; private init; } = [];

    /// <summary>Whether its caller makes the draws itself, so that they have no per, not even in the resolved scenario.</summary>
    public bool LeavesOutPer { get; init; }

    private bool IsForWarehouse { get; init; }

    /// <summary>
    /// A reader of the same group for a warehouse's numbers. They have random streams of their own, and one draw a product.
    /// </summary>
    public ParameterReader ForWarehouse() => new(periods) { Draws = Draws, IsForWarehouse = true };

    /// <summary>The name picks the random stream. It leaves out the group, so that a location draws alike in every group.</summary>
    public Parameter Read(Field field, string name, Bounds bounds) =>
        Read(field, ["parameter", name], bounds, inList: false);

    /// <summary>A number that is the same in every period, though it may be drawn. It is null if the key is absent.</summary>
    public Parameter? ReadOne(Field field, string name, Bounds bounds) =>
        field.Exists ? Read(field, ["parameter", name], bounds, inList: true) : null;

    /// <summary>A value that is no number, or a choice among several that is drawn. The result takes a product-location's draws.</summary>
    public Func<double[], T> Choose<T>(Field field, string name, Func<Field, T> read)
    {
        if (field.Node is not MapNode)
        {
            T only = read(field);
            return _ => only;
        }

        Section section = field.Section(Keys.Choice);
        T[] values = [.. section.Required("choice", "[A, B]").Items("[A, B], with the values to choose from").Select(read)];
        Parameter place = Add(["parameter", name], section, Among([.. values.Select((_, index) => (double)index)], section["weights"]));
        return drawn => values[(int)place.At(drawn, 0)];
    }

    /// <summary>Random numbers of their own for each product, location or product-location, as the section's per says.</summary>
    public Func<double[], RandomSource> Stream(Section section, string name)
    {
        Parameter seed = Add(["parameter", name], section, new Distribution(0, 1, uniform => uniform));
        return drawn => new RandomSource(BitConverter.DoubleToInt64Bits(seed.At(drawn, 0)));
    }

    private Parameter Read(Field field, string[] stream, Bounds bounds, bool inList)
    {
        if (field.Node is ListNode && !inList)
        {
            return Parameter.ByPeriod(
                [.. field.PerPeriod(periods).Select((item, period) => Read(item, [.. stream, $"period {period}"], bounds, inList: true))]);
        }

        if (field.Node is not MapNode)
        {
            return Parameter.Constant(field.Number(bounds));
        }

        int mistakes = field.Context.Mistakes.Count;
        Parameter parameter = ReadDistribution(field.Section(Keys.Distribution), stream, bounds, mistakes);
        if (bounds.IsWhole)
        {
            parameter = parameter.Rounded();
        }

        if (field.Context.Mistakes.Count == mistakes && !(bounds.Hold(parameter.Least) && bounds.Hold(parameter.Most)))
        {
            field.Reject(
                $"This can give {parameter.Least:G4} to {parameter.Most:G4}. Narrow it, so that it always gives {bounds.Description}.");
        }

        return parameter;
    }

    private Parameter ReadDistribution(Section section, string[] stream, Bounds bounds, int earlierMistakes)
    {
        if (Kinds.Where(kind => section[kind].Exists).ToArray() is not [string kind])
        {
            if (section.Field.Context.Mistakes.Count == earlierMistakes)
            {
                section.Field.Reject($"Give exactly one of {string.Join(", ", Kinds)}, as in {{uniform: [2, 10], per: product}}.");
            }

            return Parameter.Constant(double.NaN);
        }

        if (kind != "choice")
        {
            section["weights"].Forbid("Only a choice has weights.");
        }

        if (kind == "multiply")
        {
            section["per"].Forbid("Each factor has its own per.");
            Bounds factorBounds = bounds.Least < 0 ? bounds : Bounds.Amount;
            return section[kind].Items("[{uniform: [2, 10], per: product}, {uniform: [0.5, 1.5], per: location}]", most: 8)
                .Select((factor, index) => Read(factor, [.. stream, $"factor {index}"], factorBounds, inList: false))
                .Aggregate(Parameter.Constant(1), (product, factor) => product.Times(factor));
        }

        return Add(stream, section, kind switch
        {
            "uniform" => ReadUniform(section[kind], bounds),
            "lognormal" => ReadLogNormal(section[kind].Section(Keys.LogNormal)),
            _ => Among([.. section["choice"].Items("[2, 5, 10]").Select(value => value.Number(bounds))], section["weights"]),
        });
    }

    private Parameter Add(string[] stream, Section section, Distribution distribution)
    {
        Field? per = LeavesOutPer ? null : IsForWarehouse ? section.Or("per", "product") : section.OrDefault("per");
        DrawScope scope = per is null ? default : (DrawScope)Array.IndexOf(Keys.Scopes, per.Choice(Keys.Scopes));
        if (IsForWarehouse && scope > DrawScope.Product)
        {
            per!.Reject("A product has one warehouse for all its locations. Use per: product.");
        }

        int slot = Draws.Count;
        Draws.Add(new Draw(IsForWarehouse ? [.. stream, "warehouse"] : stream, scope, distribution.Quantile, distribution.Outcomes));
        return new Parameter(distribution.Least, distribution.Most, (drawn, _) => drawn[slot]);
    }

    private static Distribution ReadUniform(Field field, Bounds bounds)
    {
        double[] ends = [.. field.Items("[2, 10]").Select(end => end.Number(bounds))];
        if (ends.Length is not (0 or 2) || (ends.Length == 2 && ends[0] > ends[1]))
        {
            field.Reject("Give two numbers, the lower one first, as in [2, 10].");
        }

        (double low, double high) = (ends.FirstOrDefault(), ends.LastOrDefault());
        return bounds.IsWhole
            ? new Distribution(low, high, uniform => low + Math.Floor(uniform * (high - low + 1)), high - low + 1)
            : new Distribution(low, high, uniform => Math.Min(low + (uniform * (high - low)), high));
    }

    private static Distribution ReadLogNormal(Section section)
    {
        double median = section.Required("median", "5").Number(Bounds.Positive), sigma = section.Required("sigma", "0.5").Number(Sigma);
        double spread = Math.Exp(sigma * Draw.Sigmas);
        return new Distribution(median / spread, median * spread, uniform => Draw.LogNormal(median, sigma, uniform));
    }

    private static Distribution Among(double[] values, Field weightList)
    {
        double[] weights = [.. weightList.Items("[3, 2, 1]").Select(weight => weight.Number(Bounds.Amount))];
        if (weights.Length > 0 && values.Length > 0 && (weights.Length != values.Length || weights.Sum() == 0))
        {
            weightList.Reject($"Give {values.Length} weights, one for each choice, and not all 0.");
        }

        double total = 0;
        double[] upTo = [.. values.Select((_, index) => total += weights.Length == values.Length ? weights[index] : 1)];
        return new Distribution(values.DefaultIfEmpty().Min(), values.DefaultIfEmpty().Max(), Pick, values.Length);

        double Pick(double uniform) => values[Math.Max(0, Array.FindIndex(upTo, reach => uniform * total < reach))];
    }

    private sealed record Distribution(
        double Least, double Most, Func<double, double> Quantile, double Outcomes = double.PositiveInfinity);
}
