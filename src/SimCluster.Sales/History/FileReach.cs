using System.Runtime.CompilerServices;

namespace SimCluster.Sales;

/// <summary>Finds how far a file as a whole has got. Rows that only announce, and a few that are early, do not count.</summary>
internal sealed class FileReach(int steps, bool blanksAreZero)
{
    /// <summary>A few series that run on for longer than this are not early: the others are late, or have ended.</summary>
    private const int MostEarlySteps = 3;

    private const int StepsCompared = 28;

    private readonly int[] _reporting = new int[steps];
    private readonly double[] _sold = new double[steps];
    private readonly bool[] _isOpen = new bool[steps];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(RawRow[] series)
    {
        int previous = -1;
        foreach (RawRow row in series)
        {
            if (!double.IsNaN(row.Sales) || blanksAreZero)
            {
                _reporting[row.Time] += row.Time == previous ? 0 : 1;
                _sold[row.Time] += double.MaxNumber(row.Sales, 0);
                _isOpen[row.Time] |= row.Sales != RawRow.Shut;
                previous = row.Time;
            }
        }
    }

    /// <summary>The step after the last that was reached.</summary>
    public int Find(Cadence cadence, NoteBook notes)
    {
        (int[] reporting, double[] sold, bool[] isOpen) = (_reporting, _sold, _isOpen);
        List<int> open = [.. Enumerable.Range(0, steps).Where(step => isOpen[step])];
        int early = 0;
        while (early <= MostEarlySteps && early < open.Count && IsThin(open[^(early + 1)], reporting, sold, cadence.Week))
        {
            early++;
        }

        early = early > MostEarlySteps ? 0 : early;
        int end = open.Count == 0 ? 0 : open[^(early + 1)] + 1;

        // A shut day with a figure for its sales has been and gone. One with none, or one further ahead, is an announcement.
        while (end < steps && reporting[end] > 0 && !isOpen[end] && !IsThin(end, reporting, sold, cadence.Week))
        {
            end++;
        }

        notes.Count("early_rows", open[^early..].Sum(step => reporting[step]), "Records dated after the rest of the file",
            "They were left out, since most series have not got that far.");
        return end;
    }

    /// <summary>Whether at most half of the usual series have a row, and their number does not vary that much by itself.</summary>
    private static bool IsThin(int step, int[] reporting, double[] sold, int week)
    {
        int stride = step >= 2 * week ? week : 1;
        int[] alike = [.. Enumerable.Range(1, 8).Select(back => step - (back * stride)).Where(other => other >= 0 && reporting[other] > 0)];
        alike = alike.Length >= 2 ? alike : [.. Earlier(step, reporting).Take(8)];
        if (alike.Length < 2)
        {
            return false;
        }

        int usual = alike.Select(other => reporting[other]).Order().ElementAt(alike.Length / 2);
        int[] swings =
        [
            .. Earlier(step, reporting).Take(StepsCompared).Where(other => other >= stride)
                .Select(other => Math.Abs(reporting[other] - reporting[other - stride])).Order(),
        ];
        bool isUnusual = usual - reporting[step] > 2 * (swings.Length == 0 ? 0 : swings[(swings.Length - 1) * 3 / 4]);

        // Exactly half is a late shop if those rows have a full day's sales, and otherwise the first sales of the next morning.
        bool isFew = 2 * reporting[step] < usual || (2 * reporting[step] == usual && 5 * sold[step] < alike.Average(other => sold[other]));
        return isUnusual && isFew;
    }

    private static IEnumerable<int> Earlier(int step, int[] reporting) =>
        Enumerable.Range(1, step).Select(back => step - back).Where(other => reporting[other] > 0);
}
