namespace SimCluster.Fitting;

/// <summary>What an offer that a series has had does to its demand.</summary>
/// <param name="Promotion">Its kind, which is empty for one that is only marked, and null for a low price alone.</param>
/// <param name="Discount">The share off the usual price.</param>
/// <param name="Factor">How many times as much it sells.</param>
internal readonly record struct OfferLesson(string? Promotion, double Discount, double Factor);

/// <summary>What an event does to demand, on its own steps or on so many steps before it.</summary>
internal readonly record struct EventLesson(string Name, int StepsBefore, double Factor);

/// <summary>The largest effects that a forecast has learned for one series.</summary>
internal sealed record Lessons(OfferLesson[] Offers, EventLesson[] Events)
{
    private const int MostOfEach = 4;

    /// <summary>An event is worth telling if it moves demand by this much, in logarithms.</summary>
    private const double Notable = 0.14;

    public static Lessons None { get; } = new([], []);

    public static Lessons Of(SeriesPlayer player, FleetCalendar fleet, int index)
    {
        SalesSeries series = player.Series;
        return !player.HasRecords || player.Player.Learner is not ForecastLearner learner
            || series is { Prices: [], PromotedSteps: [], Events: [] }
            ? None
            : new Lessons(
                OffersOf(series, player.Known, learner.Forecaster),
                series.Events is [] ? [] : EventsOf(series, fleet.DaysOf(index), fleet.StepsBeforeEvent));
    }

    /// <summary>Each kind is told at its own middle discount, since the records say little of any other.</summary>
    private static OfferLesson[] OffersOf(SalesSeries series, SeriesCalendar calendar, Forecaster forecaster)
    {
        const double Rounding = 0.05;
        OfferMemory memory = default;
        List<(string? Promotion, int Kind, double Cut)> offers = [];
        foreach (SalesRecord record in series.Records.Load().Span)
        {
            Period known = calendar.At(record.Step);
            Offer offer = memory.Next(known, 1.0 / forecaster.Shape.Length);
            if (offer.IsOn)
            {
                offers.Add((known.IsPromoted ? known.Promotion ?? "" : null, known.Kind, offer[Offer.Cut]));
            }
        }

        return [.. offers.GroupBy(offer => (offer.Promotion, offer.Kind), offer => offer.Cut).OrderByDescending(cuts => cuts.Count())
            .Take(MostOfEach).Select(cuts =>
            {
                double discount = Rounding * Math.Round((1 - Math.Exp(-cuts.Order().ElementAt(cuts.Count() / 2))) / Rounding);
                var typical = Offer.Of(-Math.Log(1 - discount), cuts.Key.Promotion is not null, cuts.Key.Kind);
                return new OfferLesson(cuts.Key.Promotion, discount, forecaster.FactorOf(typical));
            })];
    }

    /// <summary>Several terms may share one day's effect, so this reads the days' whole factors.</summary>
    private static EventLesson[] EventsOf(SalesSeries series, float[] factors, int stepsBefore)
    {
        List<EventLesson> lessons = [];
        ILookup<string, int> byName = series.Events.Where(each => each.Step < series.StepCount)
            .ToLookup(each => each.Name, each => each.Step);
        foreach (IGrouping<string, int> past in byName)
        {
            HashSet<int> steps = [.. past];
            int[] starts = [.. past.Where(step => !steps.Contains(step - 1))];
            double[] before = [.. Enumerable.Range(1, stepsBefore).Select(days => Mean(starts.Select(step => step - days)))];

            // The run of days ends where less than half of its largest effect is left.
            int count = before.Index().TakeWhile(day => Math.Abs(Math.Log(day.Item)) > Notable
                && Math.Log(day.Item) / Math.Log(before[0]) > 0.5).Count();
            lessons.Add(new EventLesson(past.Key, 0, Mean(past)));
            lessons.Add(new EventLesson(past.Key, count, count == 0 ? 1 : before[..count].Average()));
        }

        return [.. lessons.Where(lesson => Size(lesson) > Notable).OrderByDescending(Size).Take(MostOfEach)];

        double Mean(IEnumerable<int> steps) =>
            steps.Where(step => step >= 0 && !series.IsShut(step)).Select(step => (double)factors[step]).DefaultIfEmpty(1).Average();

        static double Size(EventLesson lesson) => Math.Abs(Math.Log(lesson.Factor));
    }
}
