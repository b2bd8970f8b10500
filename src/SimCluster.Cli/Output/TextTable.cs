using Spectre.Console;

namespace SimCluster.Cli;

/// <summary>
/// A table on standard output. Its first columns are text, and the rest are figures. Spectre's own table would wrap its cells to 80
/// columns in a pipe, where scripts expect a line for each row.
/// </summary>
internal static class TextTable
{
    public static void Print(IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows, int textColumns = 1)
    {
        string[][] lines = [.. rows.Prepend(headers).Select(row => row.Select(Terminal.Plain).ToArray())];
        int[] widths = [.. headers.Select((_, column) => lines.Max(line => line[column].GetCellWidth()))];
        string[] rule = [.. widths.Select(width => new string('-', width))];
        foreach (string[] line in lines.Skip(1).Prepend(rule).Prepend(lines[0]))
        {
            Terminal.Result(string.Join("  ", line.Select(Pad)).TrimEnd());
        }

        string Pad(string cell, int column)
        {
            string padding = new(' ', widths[column] - cell.GetCellWidth());
            return column < textColumns ? cell + padding : padding + cell;
        }
    }
}
