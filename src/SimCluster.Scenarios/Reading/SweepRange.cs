namespace SimCluster.Scenarios;

/// <summary>Spells out a range of a sweep as the values that a user would have listed.</summary>
internal static class SweepRange
{
    private static readonly string[] WholeKeys = ["episodes", "periods", "seed", "products", "locations", "grid_points"];

    public static Node[] Read(Section range, string key)
    {
        int mistakes = range.Field.Context.Mistakes.Count;
        double from = range.Required("from", "0").Number(Bounds.Signed), to = range.Required("to", "1").Number(Bounds.Signed);
        bool isLog = range["log"].Flag();
        int count = ReadCount(range, from, to, isLog, out double step);
        if (isLog && !(from * to > 0) && range.Field.Context.Mistakes.Count == mistakes)
        {
            range.Field.Reject("A logarithmic range cannot reach or cross 0. Start it above 0, or remove log.");
        }

        if (range.Field.Context.Mistakes.Count > mistakes)
        {
            return [];
        }

        string name = key.Split('.')[^1];
        bool hasWholeEnds = double.IsInteger(from) && double.IsInteger(to);
        IEnumerable<double> exact = Enumerable.Range(0, count)
            .Select(index =>
            isLog ? from * Math.Pow(to / from, index / Math.Max(count - 1.0, 1)) : (double)((decimal)from + (index * (decimal)step)));

        // Few logarithmic ranges fall on whole numbers, so they are rounded for a key that needs those.
        bool rounds = isLog && hasWholeEnds && (WholeKeys.Contains(name) || name == "max_stock");
        double[] values = [.. exact.Select(value => rounds ? Math.Round(value) : Tidy(value)).Distinct()];
        if (WholeKeys.Contains(name) && Array.FindIndex(values, value => !double.IsInteger(value)) is >= 0 and int fraction)
        {
            range.Field.Reject($"This range gives {values[fraction]}, but {name} takes whole numbers. Use whole ends and a whole step.");
            return [];
        }

        return [.. values.Select(value => new Scalar(range.Field.Origin, $"{value}"))];

        // The values become labels, so a count that does not divide the range keeps five digits of its step, and no more.
        double Tidy(double value) => !isLog && range["count"].Exists && Math.Abs(step) > 1e-9
            ? Math.Round(value, Math.Clamp(4 - (int)Math.Floor(Math.Log10(Math.Abs(step))), 0, 15))
            : double.Parse(value.ToString(isLog ? "G6" : "G12"));
    }

    private static int ReadCount(Section range, double from, double to, bool isLog, out double step)
    {
        if (range["count"].Exists || isLog)
        {
            range["step"].Forbid(isLog ? "A logarithmic range takes a count." : "A range has a step or a count, not both.");
            int count = (int)(range.Required("count", "5").Whole(2, Limits.Cells) ?? 2);
            step = (to - from) / (count - 1);
            return count;
        }

        step = range.Required("step", "0.1, or count: 5").Number(Bounds.Signed);

        // The slack keeps the end of a range such as 0 to 0.6 by 0.05, which binary fractions would just miss.
        double steps = Math.Floor(((to - from) / step) + 1e-9);
        if (step == 0 || steps is < 0 or >= Limits.Cells)
        {
            range["step"].Reject(steps is > 0 and < double.PositiveInfinity
                ? $"This gives {steps + 1:N0} values. Keep it to {Limits.Cells:N0}."
                : $"A step of {step} never gets from {from} to {to}. Give one that does.");
        }

        return steps is >= 0 and < Limits.Cells ? (int)steps + 1 : 0;
    }
}
