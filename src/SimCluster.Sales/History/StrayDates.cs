namespace SimCluster.Sales;

/// <summary>Drops a row or two dated far from all the others, such as a mistyped year or the placeholder 1900-01-01.</summary>
internal static class StrayDates
{
    private const int MostAtEachEnd = 3, FewestOtherDates = 8;

    /// <summary>A shop may open again after a holiday of weeks, so a date that has its usual rows must be further off than this.</summary>
    private const int LongestBreakInDays = 27;

    /// <summary>Makes the file's times forget them. The rows' times are day numbers.</summary>
    public static void Drop(IEnumerable<RawRow[]> series, FileTimes times, NoteBook notes)
    {
        int[] gapsInFile = [.. times.Days.Keys.Zip(times.Days.Keys.Skip(1), (before, after) => after - before)];
        if (gapsInFile.Length < FewestOtherDates || gapsInFile.Max() <= 3 * gapsInFile.Min())
        {
            return;
        }

        int[] rowsOn = new int[times.Last - times.First + 1];
        foreach (RawRow[] rows in series)
        {
            foreach (RawRow row in rows)
            {
                rowsOn[row.Time - times.First] += double.IsFinite(row.Sales) ? 1 : 0;
            }
        }

        int[] days = [.. times.Days.Keys.Where(day => RowsOn(day) > 0)];
        if (days.Length <= FewestOtherDates)
        {
            return;
        }

        int longestGap = Enumerable.Range(MostAtEachEnd, days.Length - 1 - (2 * MostAtEachEnd)).Max(at => days[at + 1] - days[at]);
        int usualRows = days.Select(RowsOn).Order().ElementAt(days.Length / 2);
        HashSet<int> strays = [.. AtStart(days), .. AtStart([.. Enumerable.Reverse(days)])];
        if (strays.Count > 0)
        {
            Sighting example = times.Days[strays.Min()];
            notes.Count("warning_stray_dates", strays.Sum(RowsOn), "Rows dated far from all the others",
                $"They were left out. One is '{example.Text}' on line {example.Line}. If it is mistyped, correct it.");
            times.Forget(strays);
        }

        int RowsOn(int day) => rowsOn[day - times.First];

        int[] AtStart(int[] inward) => inward[..Enumerable.Range(1, MostAtEachEnd).LastOrDefault(count =>
        {
            (int gap, int rows) = (Math.Abs(inward[count] - inward[count - 1]), inward[..count].Sum(RowsOn));
            return gap > 3 * longestGap && ((2 * rows <= usualRows && gap >= 7) || (rows == 1 && gap > LongestBreakInDays)
                || (rows <= count && gap > 10 * LongestBreakInDays));
        })];
    }
}
