namespace SimCluster.Reports;

/// <summary>Says what a forecast has learned of offers and events, in a planner's words.</summary>
internal static class LessonText
{
    private const int MostProducts = 10;

    public static string Of(Lessons lessons, SalesTable table) =>
        string.Concat([.. lessons.Offers.Select(Of), .. lessons.Events.Select(lesson => Of(lesson, table))]);

    /// <summary>The products that sell most, each told at the location where it does.</summary>
    public static void AddSection(HtmlPage page, FitResult fit)
    {
        SeriesFit[] busiest =
        [
            .. fit.Series.Where(series => series.Lessons is not { Offers: [], Events: [] }).OrderByDescending(series => series.MeanDemand)
                .DistinctBy(series => series.Series.Product).Take(MostProducts),
        ];
        if (busiest.Length > 0)
        {
            page.Section("What prices, promotions and events do")
                .Paragraph("These are the products that sell most, each at its busiest location. Find a series above to see any other.")
                .List(busiest.Select(series => $"{FitText.FullName(series.Series)}: {Of(series.Lessons, fit.Table).TrimEnd()}"));
        }
    }

    private static string Of(OfferLesson lesson)
    {
        string discount = $"{100 * lesson.Discount:0}% off";
        string offer = lesson.Promotion is null ? discount
            : (lesson.Promotion == "" ? "A promotion" : $"The promotion '{lesson.Promotion}'")
                + (lesson.Discount > 0 ? $" with {discount}" : "");
        return $"{offer} sells {Times(lesson.Factor)}. ";
    }

    private static string Of(EventLesson lesson, SalesTable table)
    {
        string step = table.StepsPerYear switch { > 200 => "day", > 50 => "week", _ => "period" };
        return lesson.StepsBefore switch
        {
            0 => $"During {lesson.Name} it sells {Times(lesson.Factor)}. ",
            1 => $"The {step} before {lesson.Name} sells {Times(lesson.Factor)}. ",
            _ => $"The {lesson.StepsBefore} {step}s before {lesson.Name} sell {Times(lesson.Factor)}. ",
        };
    }

    private static string Times(double factor) => factor switch
    {
        < 0.95 => $"{100 * (1 - factor):0}% less",
        <= 1.05 => "about as usual",
        >= 1.95 and < 2.05 => "double",
        _ => $"{factor:0.#} times as much",
    };
}
