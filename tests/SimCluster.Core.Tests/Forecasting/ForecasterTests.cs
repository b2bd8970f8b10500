using SimCluster.Core.Forecasting;

namespace SimCluster.Core.Tests.Forecasting;

public sealed class ForecasterTests
{
    private static readonly ShopCalendar s_offers =
        (week, day) => new Period { IsPromoted = week % 5 == 3 && day > 2, Price = week % 7 == 6 ? 1.5 : null };

    [Fact]
    public void A_copy_has_all_that_a_checkpoint_has_and_learns_by_itself()
    {
        Forecaster original = After(40, looksAhead: false);
        byte[] saved = StoredBytes.Pack(original.Save);

        Forecaster copy = original.CopyInto(After(9, looksAhead: false));
        Assert.Equal(saved, StoredBytes.Pack(copy.Save));

        Learn(copy);
        Assert.Equal(saved, StoredBytes.Pack(original.Save));
    }

    [Fact]
    public void Looking_ahead_to_an_offer_changes_nothing_that_is_learned() =>
        Assert.Equal(StoredBytes.Pack(After(12, looksAhead: false).Save), StoredBytes.Pack(After(12, looksAhead: true).Save));

    private static Forecaster After(int weeks, bool looksAhead)
    {
        var forecaster = new Forecaster(7, 52) { Calendar = s_offers };
        for (int week = 0; week < weeks; week++)
        {
            forecaster.Weigh(new Occasion[looksAhead ? 28 : 0]);
            Learn(forecaster);
            double[] sums = new double[forecaster.SummaryLength];
            forecaster.AddSummary(sums);
            forecaster.AddSummary(sums);
            forecaster.Borrow(sums);
        }

        return forecaster;
    }

    private static void Learn(Forecaster forecaster)
    {
        var occasions = new Occasion[7];
        forecaster.Weigh(occasions);
        forecaster.Observe(
            [.. Enumerable.Range(0, 7).Select(day => new Observation(50, 8 + (((forecaster.Episode * 3) + day) % 9)))], occasions);
    }
}
