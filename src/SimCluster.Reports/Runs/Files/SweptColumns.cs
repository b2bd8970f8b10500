namespace SimCluster.Reports;

/// <summary>The column that a CSV file has for each swept key.</summary>
internal static class SweptColumns
{
    /// <summary>Adds them after a file's own. A key with the name of one of those, such as episodes, gets "sweep." in front.</summary>
    public static string[] After(RunPlan plan, params string[] own) =>
        [.. own, .. plan.SweptKeys.Select(key => own.Contains(key) ? $"sweep.{key}" : key)];

    /// <summary>A cell's values as fields, or null without a sweep.</summary>
    public static string? Of(CellPlan cell) => cell.Values.Count == 0 ? null : string.Join(',', cell.Values.Select(Field));

    /// <summary>A negative number is no formula, and should stay a number.</summary>
    public static string Field(string value) =>
        value.StartsWith('-') && double.TryParse(value, out double number) ? $"{number + 0.0}" : CsvWriter.Encode(value);

    public static CsvWriter Swept(this CsvWriter csv, string? fields) => fields is null ? csv : csv.Encoded(fields);
}
