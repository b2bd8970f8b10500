namespace SimCluster.Fitting;

/// <summary>
/// Learns from a whole file what events, the days around them, and the days of the month and the year do to demand. Each term has a
/// factor for the fleet, and then for each location and each product as far as their own records bear one out.
/// </summary>
internal sealed class DayEffects
{
    /// <summary>A record is set against the days within this many of it.</summary>
    private const int Reach = 21;

    /// <summary>More series would say little more of the fleet, or of a product or location.</summary>
    private const int MostOfFleet = 2000, MostOfGroup = 200;

    /// <summary>The usual spread of demand, which weighs the records, and the variance of how strongly a group feels an event.</summary>
    private const double Spread = 0.15, VarianceOfFeeling = 0.3;

    /// <summary>Where no event is named, groups get terms of their own only if the fleet has one whose logarithm is this large.</summary>
    private const double Noticeable = 0.03;

    private const float MostFactor = 55;

    private readonly SalesTable _table;
    private readonly DayTerms _terms;
    private readonly int _known;
    private readonly double[] _ofFleet;

    /// <summary>These hold each term's factor. The work of fitting is done in logarithms.</summary>
    private readonly Dictionary<string, float[]> _ofLocations = [], _ofProducts = [];
    private float[] _fleetFactors;

    /// <summary>It learns from the records before the step <paramref name="known"/>.</summary>
    public DayEffects(SalesTable table, DayTerms terms, int known, CancellationToken cancellation)
    {
        (_table, _terms, _known, _ofFleet) = (table, terms, known, new double[terms.All.Count]);
        _fleetFactors = FactorsOf(_ofFleet);
        if (terms.All.Count == 0)
        {
            return;
        }

        // At first the days around an event include its peak, which makes it look smaller. A second look allows for that.
        for (int look = 0; look < (terms.HasEvents ? 2 : 1); look++)
        {
            FitFleet(cancellation);
            _fleetFactors = FactorsOf(_ofFleet);
        }

        if (terms.HasEvents || _ofFleet.Any(log => Math.Abs(log) > Noticeable))
        {
            _ofLocations = OfGroups(series => series.Location, cancellation);
            _ofProducts = OfGroups(series => series.Product, cancellation);
        }
    }

    /// <summary>A series' factor at every step.</summary>
    public float[] FactorsOf(int index, int steps)
    {
        SalesSeries series = _table.Series[index];
        float[] ofTerms = [.. _fleetFactors];
        foreach (float[]? group in new[] { _ofLocations.GetValueOrDefault(series.Location), _ofProducts.GetValueOrDefault(series.Product) })
        {
            for (int term = 0; term < group?.Length; term++)
            {
                ofTerms[term] *= group[term];
            }
        }

        (int[][] termsOf, float[] factors) = (_terms.Of(index), new float[steps]);
        for (int step = 0; step < steps; step++)
        {
            float factor = 1;
            foreach (int term in termsOf[step])
            {
                factor *= ofTerms[term];
            }

            factors[step] = Math.Clamp(factor, 1 / MostFactor, MostFactor);
        }

        return factors;
    }

    private static float[] FactorsOf(double[] logs) => Array.ConvertAll(logs, log => (float)Math.Exp(log));

    private static double Factor(double log) => log == 0 ? 1 : Math.Clamp(Math.Exp(log), 1 / MostFactor, MostFactor);

    private static double Sum(int[] terms, double[] logs)
    {
        double total = 0;
        foreach (int term in terms)
        {
            total += logs[term];
        }

        return total;
    }

    /// <summary>One great peak, such as Christmas, must not pass for a habit of every month.</summary>
    private static Evidence Tamed(Evidence seen, double factor, double noise)
    {
        double expected = factor * seen.Expected, most = (0.15 * expected) + (2 * Math.Sqrt(noise * expected));
        return seen with { Sold = Math.Clamp(seen.Sold, expected - most, expected + most) };
    }

    private void FitFleet(CancellationToken cancellation)
    {
        Cell[] cells = CellsOf(Sample.Of(_table.Series.Count, MostOfFleet), cancellation);
        foreach ((int[][] termsOf, Evidence[] steps) in cells)
        {
            for (int step = 0; step < steps.Length; step++)
            {
                steps[step] = steps[step].Given(1 / Factor(Sum(termsOf[step], _ofFleet)));
            }
        }

        for (int round = 0; round < 3; round++)
        {
            Refit(cells, _ofFleet, start: new double[_ofFleet.Length], NoiseOf(cells, _ofFleet), SparseFactors.OfNamedDays);
        }
    }

    private Dictionary<string, float[]> OfGroups(Func<SalesSeries, string> nameOf, CancellationToken cancellation)
    {
        IGrouping<string, int>[] groups = [.. Enumerable.Range(0, _table.Series.Count).GroupBy(index => nameOf(_table.Series[index]))];
        float[][] factors = new float[groups.Length > 1 ? groups.Length : 0][];
        Parallel.For(0, factors.Length, new ParallelOptions { CancellationToken = cancellation }, group =>
        {
            Cell[] cells = CellsOf(Sample.Of([.. groups[group]], MostOfGroup), cancellation);
            double noise = NoiseOf(cells, new double[_ofFleet.Length]);
            double[] start = FollowingFleet(cells, noise), logs = [.. start];
            Refit(cells, logs, start, noise, SparseFactors.OfOtherDays);
            factors[group] = FactorsOf(logs);
        });
        return groups.Zip(factors).ToDictionary(each => each.First.Key, each => each.Second);
    }

    private Cell[] CellsOf(IEnumerable<int> members, CancellationToken cancellation) =>
    [
        .. members.GroupBy(_terms.Of).Select(alike =>
        {
            var cell = new Cell(alike.Key, new Evidence[_known]);
            foreach (int index in alike)
            {
                cancellation.ThrowIfCancellationRequested();
                AddSurprises(_table.Series[index], FactorsOf(index, _known), cell.Steps);
            }

            return cell;
        }),
    ];

    /// <summary>Sets each ordinary record against the series' own weekday and the weeks on both sides of it.</summary>
    private void AddSurprises(SalesSeries series, float[] factors, Evidence[] sums)
    {
        int periods = _table.PeriodsPerEpisode, reach = (int)Math.Max(Reach * (_table.StepsPerYear ?? 365) / 365, 4);
        Evidence[] shape = new Evidence[periods], running = new Evidence[_known + 1];
        ReadOnlySpan<SalesRecord> records = series.Ordinary(_known);
        foreach (SalesRecord record in records)
        {
            shape[record.Step % periods] += new Evidence(record.Sales, factors[record.Step]);
        }

        double[] usual = [.. shape.Select(period => period.Sold / Math.Max(period.Expected, 1))];
        foreach (SalesRecord record in records)
        {
            running[record.Step + 1] = new Evidence(record.Sales, usual[record.Step % periods] * factors[record.Step]);
        }

        for (int step = 0; step < _known; step++)
        {
            running[step + 1] += running[step];
        }

        foreach (SalesRecord record in records)
        {
            Evidence around = running[Math.Min(record.Step + reach + 1, _known)] + (-1 * running[Math.Max(record.Step - reach, 0)]);
            double mean = around.Sold > 1e-9 ? usual[record.Step % periods] * around.Sold / around.Expected : 0;
            double expected = mean * factors[record.Step];

            // A stock-out counts as about the demand that it hides.
            double demand = !record.SoldOut ? record.Sales
                : Math.Max(record.Sales + (0.6 * Math.Sqrt(expected * (1 + (Spread * expected)))), expected);
            sums[record.Step] += 1 / (1 + (Spread * mean)) * new Evidence(Math.Min(demand, (8 * expected) + 3), expected);
        }
    }

    /// <summary>Fits each kind of term in turn to what the others leave, and draws it towards where it started.</summary>
    private void Refit(Cell[] cells, double[] logs, double[] start, double noise, IReadOnlyList<double> ofEvents)
    {
        foreach (DayTermKind kind in Enum.GetValues<DayTermKind>())
        {
            var evidence = new Evidence[logs.Length];
            ForEachTerm(cells, (term, all, seen) =>
            {
                if (_terms.All[term].Kind == kind)
                {
                    seen = kind == DayTermKind.DayOfMonth ? Tamed(seen, Factor(Sum(all, logs)), noise) : seen;
                    evidence[term] += 1 / noise * seen.Given(Factor(Sum(all, logs) + start[term] - logs[term]));
                }
            });
            double[] found =
                SparseFactors.LogsOf(evidence, kind == DayTermKind.Event ? ofEvents : SparseFactors.OfOtherDays);
            for (int term = 0; term < logs.Length; term++)
            {
                logs[term] = evidence[term].Expected > 0 ? start[term] + found[term] : logs[term];
            }
        }
    }

    /// <summary>A group that feels an event more than the fleet does is likely to on all of that event's days.</summary>
    private double[] FollowingFleet(Cell[] cells, double noise)
    {
        var sums = new (double Products, double Squares)[_ofFleet.Length];
        ForEachTerm(cells, (term, all, seen) =>
        {
            ref (double Products, double Squares) sum = ref sums[_terms.Families[term]];
            sum.Products += _ofFleet[term] * (seen.Sold - seen.Expected);
            sum.Squares += Math.Max(_ofFleet[term] * Sum(all, _ofFleet), _ofFleet[term] * _ofFleet[term]) * seen.Expected;
        });
        return [.. _ofFleet.Zip(_terms.Families, (log, family) =>
            log * Math.Clamp(sums[family].Products / (sums[family].Squares + (noise / VarianceOfFeeling)), -1.5, 2))];
    }

    /// <summary>How much noisier than Poisson the steps are.</summary>
    private double NoiseOf(Cell[] cells, double[] logs)
    {
        var totals = new Evidence[_known];
        foreach ((int[][] termsOf, Evidence[] steps) in cells)
        {
            for (int step = 0; step < steps.Length; step++)
            {
                totals[step] += steps[step].Given(Factor(Sum(termsOf[step], logs)));
            }
        }

        double[] misfits =
            [.. totals.Where(step => step.Expected > 0).Select(step => Math.Pow(step.Sold - step.Expected, 2) / step.Expected)];
        Array.Sort(misfits);

        // The median of a squared normal is 0.455, and is not moved by the very days that are sought.
        return misfits.Length == 0 ? 1 : Math.Max(misfits[misfits.Length / 2] / 0.455, 0.5);
    }

    private static void ForEachTerm(Cell[] cells, Action<int, int[], Evidence> take)
    {
        foreach ((int[][] termsOf, Evidence[] steps) in cells)
        {
            for (int step = 0; step < steps.Length; step++)
            {
                foreach (int term in steps[step].Expected > 0 ? termsOf[step] : [])
                {
                    take(term, termsOf[step], steps[step]);
                }
            }
        }
    }

    /// <summary>The sales of some series at each step against what was already expected. They all have the same terms.</summary>
    private sealed record Cell(int[][] TermsOf, Evidence[] Steps);
}
