namespace SimCluster.Scenarios;

/// <summary>Reads one group's numbers, lists by period and distributions, and gathers what they draw.</summary>
internal sealed class ParameterReader(int periods)
{
    private static readonly string[] Kinds = ["uniform", "lognormal", "choice", "multiply"];
    private static readonly Bounds Sigma = new(0, 5, "a number from 0 to 5");

    public int Periods => periods;

    public List<Draw> Draws { get; } = [];

    /// <summary>The name picks the random stream. It leaves out the group, so that a location draws alike in every group.</summary>
    public Parameter Read(Field field, string name, Bounds bounds) =>
        Read(field, ["parameter", name], bounds, inList: false);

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

        var scope = (DrawScope)Array.IndexOf(Keys.Scopes, section.Or("per", "product-location").Choice(Keys.Scopes));
        (double least, double most, Func<double, double> quantile, double outcomes) = kind switch
        {
            "uniform" => ReadUniform(section[kind], bounds),
            "lognormal" => ReadLogNormal(section[kind].Section(Keys.LogNormal)),
            _ => ReadChoice(section, bounds),
        };
        int slot = Draws.Count;
        Draws.Add(new Draw(stream, scope, quantile, outcomes));
        return new Parameter(least, most, (drawn, _) => drawn[slot]);
    }

    private static Distribution ReadUniform(Field field, Bounds bounds)
    {
        double[] ends = [.. field.Items("[2, 10]").Select(end => end.Number(bounds))];
        if (ends.Length is not (0 or 2) || (ends.Length == 2 && ends[0] > ends[1]))
        {
            field.Reject("Give two numbers, the lower one first, as in [2, 10].");
        }

        (double low, double high) = (ends.FirstOrDefault(), ends.LastOrDefault());
        return new Distribution(low, high, uniform => Math.Min(low + (uniform * (high - low)), high));
    }

    private static Distribution ReadLogNormal(Section section)
    {
        double median = section.Required("median", "5").Number(Bounds.Positive), sigma = section.Required("sigma", "0.5").Number(Sigma);
        double spread = Math.Exp(sigma * Draw.Sigmas);
        return new Distribution(median / spread, median * spread, uniform => Draw.LogNormal(median, sigma, uniform));
    }

    private static Distribution ReadChoice(Section section, Bounds bounds)
    {
        double[] values = [.. section["choice"].Items("[2, 5, 10]").Select(value => value.Number(bounds))];
        double[] weights = [.. section["weights"].Items("[3, 2, 1]").Select(weight => weight.Number(Bounds.Amount))];
        if (weights.Length > 0 && values.Length > 0 && (weights.Length != values.Length || weights.Sum() == 0))
        {
            section["weights"].Reject($"Give {values.Length} weights, one for each choice, and not all 0.");
        }

        double total = 0;
        double[] upTo = [.. values.Select((_, index) => total += weights.Length == values.Length ? weights[index] : 1)];
        return new Distribution(values.DefaultIfEmpty().Min(), values.DefaultIfEmpty().Max(), Choose, values.Length);

        double Choose(double uniform) => values[Math.Max(0, Array.FindIndex(upTo, reach => uniform * total < reach))];
    }

    private sealed record Distribution(
        double Least, double Most, Func<double, double> Quantile, double Outcomes = double.PositiveInfinity);
}
