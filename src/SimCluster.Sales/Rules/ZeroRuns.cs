namespace SimCluster.Sales;

/// <summary>Warns of a steady seller that sells nothing for a long time. That is more likely an empty shelf than no demand.</summary>
internal static class ZeroRuns
{
    private const int ShortestRun = 5;
    private const double Chance = 1e-6;

    public static void Warn(SalesSeries[] series, Timeline timeline, NoteBook notes)
    {
        (SalesSeries Series, (int Length, int LastStep) Run)[] found =
            [.. series.Select(one => (one, Run: UnlikelyRun(one.Records.Span))).Where(each => each.Run.Length > 0)];
        if (found is [var (first, run), ..])
        {
            notes.Count("warning_zero_runs", found.Length, "Steady sellers with a long run of zeros",
                $"For example, {first.Name} sold nothing {run.Length:N0} times in a row, up to {timeline.StepLabel(run.LastStep)}. "
                + "The zeros count as demand. If it was not on the shelf, leave those sales blank, or flag them in a column in_stock.");
        }
    }

    /// <summary>The longest run after the first sale, if the share of zeros outside it makes it too long to be chance.</summary>
    private static (int Length, int LastStep) UnlikelyRun(ReadOnlySpan<SalesRecord> records)
    {
        (int selling, int zeros, int run, int longest, int lastStep) = (0, 0, 0, 0, 0);
        foreach (SalesRecord record in records)
        {
            if (record.Sales > 0)
            {
                (selling, run) = (selling + 1, 0);
            }
            else if (selling > 0 && record.Stock > 0)
            {
                zeros++;
                (longest, lastStep) = ++run > longest ? (run, record.Step) : (longest, lastStep);
            }
        }

        double shareOfZeros = (zeros - longest + 1.0) / (selling + zeros - longest + 2);
        bool isSteady = shareOfZeros < 0.25, isUnlikely = selling * Math.Pow(shareOfZeros, longest) < Chance;
        return longest >= ShortestRun && isSteady && isUnlikely ? (longest, lastStep) : default;
    }
}
