namespace SimCluster.Sales;

/// <summary>Finds the weekdays on which a location is shut week after week, or was for a time.</summary>
internal sealed class ShutWeekdays
{
    /// <summary>Christmas Day and New Year's Day fall on one weekday, so two weeks in a row are no habit.</summary>
    private const int FewestWeeks = 3;

    private readonly double[] _sold;
    private readonly bool[] _isMarked;
    private readonly int _week;
    private readonly double _usualShareOfZeros;
    private readonly bool _isBusy;

    /// <param name="sold">The location's sales on each step: 0 if it had none or was marked as shut, and NaN if unknown.</param>
    /// <param name="isMarked">Whether the file says that it was shut.</param>
    /// <param name="week">The steps in a week.</param>
    public ShutWeekdays(double[] sold, bool[] isMarked, int week)
    {
        (_sold, _isMarked, _week, Now) = (sold, isMarked, week, new bool[week]);
        var tallies = new (int Zeros, int Selling, double Sales)[week];
        for (int step = 0; step < sold.Length && week > 1; step++)
        {
            ref (int Zeros, int Selling, double Sales) tally = ref tallies[step % week];
            tally = sold[step] > 0 ? (tally.Zeros, tally.Selling + 1, tally.Sales + sold[step])
                : (tally.Zeros + (sold[step] == 0 ? 1 : 0), tally.Selling, tally.Sales);
        }

        if (week == 1 || tallies.All(tally => tally.Zeros == 0))
        {
            return;
        }

        // A busy location makes nearly all its sales on weekdays on which it hardly ever sells nothing.
        int selling = tallies.Sum(tally => tally.Selling);
        _isBusy = tallies.Sum(tally => tally.Sales) >= LocationDays.LeastBusySales * selling
            && ShareOfZeros(tally => tally.Selling > 2 * tally.Zeros) < 0.15
            && tallies.Where(tally => tally.Selling > 2 * tally.Zeros).Sum(tally => tally.Selling) >= 0.75 * selling;
        _usualShareOfZeros = ShareOfZeros(tally => tally.Selling > (_isBusy ? 2 * tally.Zeros : 0));
        for (int weekday = 0; weekday < week; weekday++)
        {
            Now[weekday] = Follow(weekday, everSold: tallies[weekday].Selling > 0);
        }

        double ShareOfZeros(Func<(int Zeros, int Selling, double Sales), bool> counts) =>
            (tallies.Where(counts).Sum(tally => tally.Zeros) + 0.5) / (tallies.Where(counts).Sum(tally => tally.Zeros + tally.Selling) + 1);
    }

    /// <summary>The past steps that such a habit explains.</summary>
    public List<int> Steps { get; } = [];

    /// <summary>For each weekday, whether the habit still holds.</summary>
    public bool[] Now { get; }

    /// <summary>Adds one weekday's shut steps, and says whether it is still shut. One special opening does not end a habit.</summary>
    private bool Follow(int weekday, bool everSold)
    {
        List<int> streak = [];
        (int weeks, int marked, int openingsSince) = (0, 0, 2);
        for (int step = weekday; step < _sold.Length; step += _week)
        {
            if (_sold[step] > 0)
            {
                EndStreak();
                openingsSince++;
            }
            else if (_sold[step] == 0)
            {
                streak.Add(step);
                weeks += IsAmongSales(step) ? 1 : 0;
                marked += _isMarked[step] && IsAmongSales(step) ? 1 : 0;
            }
        }

        EndStreak();
        return openingsSince < 2;

        void EndStreak()
        {
            int fewest = everSold ? FewestWeeks : FewestWeeks - 1;
            bool isBeyondChance = Math.Pow(_usualShareOfZeros, weeks) < Lulls.BeyondChance;
            if (marked >= fewest || (weeks >= fewest && (everSold ? _isBusy && isBeyondChance : _isBusy || isBeyondChance)))
            {
                Steps.AddRange(streak);
                openingsSince = 0;
            }

            streak.Clear();
            (weeks, marked) = (0, 0);
        }
    }

    /// <summary>A step within a closure of weeks says nothing about its weekday.</summary>
    private bool IsAmongSales(int step) => HasSale(step, -1) && HasSale(step, 1);

    private bool HasSale(int step, int direction)
    {
        for (int near = step + direction; Math.Abs(near - step) < _week; near += direction)
        {
            if (near < 0 || near >= _sold.Length || _sold[near] > 0)
            {
                return true;
            }
        }

        return false;
    }
}
