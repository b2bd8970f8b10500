using MathNet.Numerics.LinearAlgebra;

namespace SimCluster.Core.Forecasting;

/// <summary>A week's sales, and the number of records that they were made in.</summary>
internal readonly record struct Week(float Sold, float Records);

/// <summary>The product and location that a series belongs to, and a way to fetch its weeks, which need not all fit in memory.</summary>
internal sealed record WeeklySales(int Product, int Location, Func<Week[]> Weeks);

/// <summary>
/// Learns the year from a whole file. A week's clues are how the same time of other years stood out: for the fleet, the product, the
/// location and the series, each for that week alone and for the weeks around it. One regression over all weeks finds how much of each
/// clue comes true. No week is a clue to itself, so noise earns no weight, and the past is explained only as well as the future will be.
/// </summary>
internal sealed class YearlyPattern
{
    private const int Clues = 9, MostOfFleet = 5000, MostOfGroup = 1000, MostSampled = 2000, MostShopsForASeason = 20;

    /// <summary>The spread that weighs a week's sales here, before any series' own is known.</summary>
    public const double Spread = 0.3;

    /// <summary>Imagined sales that went as expected, which draw a clue towards nothing while it rests on few real ones.</summary>
    private const double WeekCaution = 20, SeasonCaution = 10, SensitivityCaution = 5, ShockCaution = 100, TrendCaution = 400;

    /// <summary>A series whose weeks stray from the fleet's by more than this, in squares over what is expected, has less say.</summary>
    private const double MostMisfit = 1;

    /// <summary>The most that the whole fleet strays for one week only, in logarithms. The rest may last.</summary>
    private const double MostShock = 0.3;

    private const double WeeksAroundSeason = 6, LastingShare = 0.15, PullToUsualWeights = 300;

    // A season and a week for each of the fleet, the product, the location and the series; then the fleet's, by their sensitivity.
    private static readonly double[] s_usualWeights = [0.6, 0.6, 0.3, 0.3, 0.2, 0.2, 0.1, 0.1, 0.5];

    private readonly IReadOnlyList<WeeklySales> _series;
    private readonly double _weeksPerYear;
    private readonly int _weeks, _span;

    private readonly Profile _ofFleet;
    private readonly Dictionary<int, Profile> _ofProducts, _ofLocations;
    private readonly Dictionary<int, Lazy<double[]?>> _seasonsOfProducts;
    private readonly double[] _weights, _shocks, _fleetFactors, _fleetRises;

    /// <summary>Learns from the series' first weeks, and prepares to give factors for <paramref name="span"/> weeks.</summary>
    public YearlyPattern(IReadOnlyList<WeeklySales> series, int weeks, double weeksPerYear, int span, CancellationToken cancellation)
    {
        (_series, _weeksPerYear, _weeks, _span) = (series, weeksPerYear, weeks, span);

        // A series that covers only part of a year has a mean that is too high or too low, so the second round allows for the first.
        var fleet = new Evidence[_weeks];
        _fleetFactors = [.. Enumerable.Repeat(1.0, _weeks)];
        for (int round = 0; round < 2; round++)
        {
            fleet = [.. Sum(series, MostOfFleet, cancellation).Zip(_fleetFactors, (total, factor) => total.Given(1 / factor))];
            _fleetFactors = Array.ConvertAll(fleet, week => (week.Sold + WeekCaution) / (week.Expected + WeekCaution));
        }

        _fleetRises = Array.ConvertAll(_fleetFactors, Math.Log);
        _ofFleet = ProfileOf(fleet);
        _ofProducts = ProfilesBy(one => one.Product, cancellation);
        _ofLocations = ProfilesBy(one => one.Location, cancellation);
        Explained[] sample =
            [.. series.Where((_, index) => index % (1 + (series.Count / MostSampled)) == 0).Select(Explain).Select(Weighed)];
        _weights = Regress(sample, cancellation);
        _shocks = Shocks(sample);
        _seasonsOfProducts =
            series.GroupBy(one => one.Product).ToDictionary(shops => shops.Key, shops => new Lazy<double[]?>(() => SeasonOfProduct(shops)));
    }

    /// <summary>The factor of each week for one of the series.</summary>
    public float[] FactorsOf(int series)
    {
        Explained explained = Explain(_series[series]);
        double[] factors = RegressedFactors(explained);
        Refine(_seasonsOfProducts[_series[series].Product].Value);
        Refine(RecurringSeason.FactorsOf(Unexplained(explained, factors), _weeksPerYear, _span));
        return [.. factors.Select(factor => (float)factor)];

        void Refine(double[]? season) => factors = season is null ? factors : [.. factors.Zip(season, (factor, more) => factor * more)];
    }

    private static double Factor(ReadOnlySpan<float> clues, ReadOnlySpan<double> weights)
    {
        double log = 0;
        for (int clue = 0; clue < Clues; clue++)
        {
            log += clues[clue] * weights[clue];
        }

        return Math.Exp(Math.Clamp(log, -4, 4));
    }

    private static float LogRatio(Evidence evidence, double caution) =>
        (float)Math.Log((evidence.Sold + caution) / (evidence.Expected + caution));

    private double[] RegressedFactors(Explained series) =>
        [.. _shocks.Select((shock, week) => shock * Factor(series.Clues.AsSpan(week * Clues, Clues), _weights))];

    private Evidence[] Unexplained(Explained series, double[] factors) =>
        [.. series.Surprises.Select((surprise, week) => surprise.Given(factors[week] / FleetFactor(week)))];

    /// <summary>A product's shops together show a season that each sells too little to prove, and a new shop has it at once.</summary>
    private double[]? SeasonOfProduct(IEnumerable<WeeklySales> members) => members.Count() < 2 ? null : RecurringSeason.FactorsOf(
        members.Take(MostShopsForASeason).Select(Explain).Select(one => Unexplained(one, RegressedFactors(one)))
            .Aggregate((sum, weeks) => [.. sum.Zip(weeks, (total, more) => total + more)]),
        _weeksPerYear, _span);

    private double FleetFactor(int week) => _fleetFactors[week];

    /// <summary>Each week's sales against the series' mean over the year around it, moved as the fleet moved in that week.</summary>
    private Evidence[] Surprises(WeeklySales sales)
    {
        Week[] series = sales.Weeks();
        var running = new Evidence[_weeks + 1];
        for (int week = 0; week < _weeks; week++)
        {
            running[week + 1] = running[week] + new Evidence(series[week].Sold, series[week].Records * FleetFactor(week));
        }

        int year = Math.Min((int)Math.Round(_weeksPerYear), _weeks);
        int last = _weeks - year, apart = Math.Min(last, year / 2);
        (double earlyGrowth, double lateGrowth) = (Growth(0), Growth(last - apart));
        var surprises = new Evidence[_weeks];
        for (int week = 0; week < _weeks; week++)
        {
            // Near either end the year is not centred on the week, and a trend would pass for a season.
            int first = Math.Clamp(week - (year / 2), 0, last), offCentre = week - (year / 2) - first;
            if (series[week].Records > 0 && YearFrom(first) is { Sold: > 0 } around)
            {
                double trend = offCentre == 0 ? 1 : Math.Exp(offCentre * (offCentre < 0 ? earlyGrowth : lateGrowth));
                double usual = series[week].Records * trend * around.Sold / around.Expected;
                surprises[week] = 1 / (1 + (Spread * usual)) * new Evidence(series[week].Sold, usual * FleetFactor(week));
            }
        }

        return surprises;

        Evidence YearFrom(int first) => running[first + year] + (-1 * running[first]);

        // In logarithms per week, from two years that overlap. The nearer they lie, and the less they sold, the less that shows.
        double Growth(int first) => (YearFrom(first), YearFrom(first + apart)) is ({ Expected: > 0 } before, { Expected: > 0 } after)
            ? LogRatio(
                new Evidence(after.Sold, before.Sold * after.Expected / before.Expected), TrendCaution) * apart / ((apart * apart) + year)
            : 0;
    }

    /// <summary>A series that is far more erratic than most, such as one with a short season, must not speak for the others.</summary>
    private static double SayOf(Evidence[] surprises)
    {
        (double squares, int weeks) = (0, 0);
        foreach ((double sold, double expected) in surprises)
        {
            (squares, weeks) = expected > 0 ? (squares + ((sold - expected) * (sold - expected) / expected), weeks + 1) : (squares, weeks);
        }

        return Math.Pow(Math.Min(MostMisfit * (weeks + 1) / (squares + 1), 1), 2);
    }

    private static Explained Weighed(Explained series)
    {
        double say = SayOf(series.Surprises);
        return series with { Surprises = [.. series.Surprises.Select(week => say * week)] };
    }

    private Evidence[] Sum(IReadOnlyList<WeeklySales> members, int most, CancellationToken cancellation)
    {
        var totals = new Evidence[_weeks];
        foreach (WeeklySales member in Sample.Of(members, most))
        {
            cancellation.ThrowIfCancellationRequested();
            Evidence[] surprises = Surprises(member);
            double say = SayOf(surprises);
            for (int week = 0; week < _weeks; week++)
            {
                totals[week] += say * surprises[week];
            }
        }

        return totals;
    }

    private Dictionary<int, Profile> ProfilesBy(Func<WeeklySales, int> key, CancellationToken cancellation) =>
        _series.GroupBy(key).AsParallel().WithCancellation(cancellation)
            .Select(members => (members.Key, ProfileOf(Sum([.. members], MostOfGroup, cancellation)))).ToDictionary();

    private Profile ProfileOf(Evidence[] surprises)
    {
        Evidence[] otherYears =
            [.. Enumerable.Range(0, _span).Select(week => RecurringSeason.InOtherYears(surprises, _weeksPerYear, week))];
        int reach = (int)Math.Round(WeeksAroundSeason * _weeksPerYear / 52);
        var profile = new Profile(new float[_span], new float[_span], Sensitivity(surprises));
        for (int week = 0; week < _span; week++)
        {
            Evidence season = default;
            for (int shift = -reach; shift <= reach; shift++)
            {
                season += (1 - (Math.Abs(shift) / (reach + 1.0))) * RecurringSeason.At(otherYears, week + shift);
            }

            profile.Season[week] = LogRatio(season, SeasonCaution);
            profile.Week[week] = LogRatio(otherYears[week].Given(Math.Exp(profile.Season[week])), WeekCaution);
        }

        return profile;
    }

    /// <summary>How much more than the fleet the members rise in its high weeks, as a share of its rise.</summary>
    private float Sensitivity(Evidence[] surprises)
    {
        double products = 0, squares = SensitivityCaution;
        for (int week = 0; week < _weeks; week++)
        {
            double rise = _fleetRises[week];
            (products, squares) =
                (products + (rise * (surprises[week].Sold - surprises[week].Expected)), squares + (rise * rise * surprises[week].Expected));
        }

        return (float)(products / squares);
    }

    private Explained Explain(WeeklySales series)
    {
        Evidence[] surprises = Surprises(series);
        Profile[] profiles = [_ofFleet, _ofProducts[series.Product], _ofLocations[series.Location], ProfileOf(surprises)];
        float[] clues = new float[_span * Clues];
        float sensitivity = profiles[1..].Sum(profile => profile.Sensitivity) / 2;
        for (int week = 0; week < _span; week++)
        {
            for (int scope = 0; scope < profiles.Length; scope++)
            {
                (clues[(week * Clues) + (2 * scope)], clues[(week * Clues) + (2 * scope) + 1]) =
                    (profiles[scope].Season[week], profiles[scope].Week[week]);
            }

            clues[(week * Clues) + Clues - 1] = (_ofFleet.Season[week] + _ofFleet.Week[week]) * sensitivity;
        }

        return new Explained(surprises, clues);
    }

    /// <summary>A Poisson regression by Newton's method, drawn towards the usual weights while few weeks have been seen twice.</summary>
    private double[] Regress(Explained[] sample, CancellationToken cancellation)
    {
        double[] weights = [.. s_usualWeights];
        for (int round = 0; round < 3; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] slope = [.. weights.Select((weight, clue) => PullToUsualWeights * (s_usualWeights[clue] - weight))];
            double[] bend = new double[Clues * Clues];
            foreach ((Evidence[] surprises, float[] all) in sample)
            {
                for (int week = 0; week < _weeks; week++)
                {
                    ReadOnlySpan<float> clues = all.AsSpan(week * Clues, Clues);
                    double expected = surprises[week].Expected / FleetFactor(week) * Factor(clues, weights);
                    for (int clue = 0; clue < Clues; clue++)
                    {
                        slope[clue] += clues[clue] * (surprises[week].Sold - expected);
                        for (int other = 0; other < Clues; other++)
                        {
                            bend[(clue * Clues) + other] += expected * clues[clue] * clues[other];
                        }
                    }
                }
            }

            Matrix<double> curvature =
                Matrix<double>.Build.Dense(Clues, Clues, bend) + Matrix<double>.Build.DenseDiagonal(Clues, PullToUsualWeights);
            Vector<double> step = curvature.Solve(Vector<double>.Build.Dense(slope));
            weights = [.. weights.Select((weight, clue) => Math.Clamp(weight + step[clue], -1, 2))];
        }

        return weights;
    }

    /// <summary>
    /// How far the whole fleet strayed in each past week from what the year and the weeks before suggested, less the part that lasts.
    /// That was no news about any one series, so it is taken out of their past. Weeks to come have a factor of 1.
    /// </summary>
    private double[] Shocks(Explained[] sample)
    {
        double[] shocks = [.. Enumerable.Repeat(1.0, _span)];
        double recent = 1, before = 0;
        for (int week = 0; week < _weeks; week++)
        {
            Evidence total = default;
            foreach ((Evidence[] surprises, float[] clues) in sample)
            {
                total += surprises[week].Given(Factor(clues.AsSpan(week * Clues, Clues), _weights) / FleetFactor(week));
            }

            double shock = LogRatio(total.Given(recent), ShockCaution), seen = LogRatio(total.Given(recent), WeekCaution);

            // Sales that double or halve, and stay so for a second week, are a new level, and were one in the first week too.
            if (Math.Abs(before) > Math.Log(2) && seen / before > 0.4)
            {
                (recent, shocks[week - 1]) = (recent * shocks[week - 1], 1);
                recent *= Math.Exp(LogRatio(total.Given(recent), ShockCaution));
            }
            else
            {
                shocks[week] = Math.Exp(Math.Clamp((1 - LastingShare) * shock, -MostShock, MostShock));
                recent *= Math.Exp(shock) / shocks[week];
            }

            before = seen;
        }

        return shocks;
    }

    /// <summary>A series' weeks, and the clues to each of them in turn.</summary>
    private readonly record struct Explained(Evidence[] Surprises, float[] Clues);

    /// <summary>For each week, the logarithms of how its season stood out in other years, and how it stood out from its season.</summary>
    private sealed record Profile(float[] Season, float[] Week, float Sensitivity);
}
