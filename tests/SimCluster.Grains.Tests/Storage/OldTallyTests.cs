using System.Text.Json;

namespace SimCluster.Grains.Tests.Storage;

public class OldTallyTests
{
    [Fact]
    public void A_tick_that_format_2_stored_half_way_keeps_every_sum()
    {
        byte[] stored = StoredBytes.Pack(writer =>
        {
            writer.Write7BitEncodedInt(1);
            writer.WriteValues<double>([2, 30, 500, 3, 90, 1, 14]);
            WriteClusters(writer, 10, 20);
            writer.Write7BitEncodedInt(1);
            writer.Write(8L);
            writer.WriteValues<double>([30, 1, 90, 7, 56, 200, 180]);
            LogHistogram.Of(0).Plus(LogHistogram.Of(3)).Save(writer);
            writer.Write7BitEncodedInt(1);
            writer.Write("P2");
            writer.Write("L1");
            writer.Write(0);
            writer.Write(20.0);
            writer.WriteValues([new Ledger { Wasted = 20, Orders = 16 }]);
            writer.WriteValues<double>([2, 200, 180, 56, 2, 9]);
            WriteClusters(writer, 1, 1);
        });

        byte[] upgraded = new StoredBytes(stored, Format: 2).Upgraded(TickTally.Load, (writer, old) => old.Save(writer));

        TickTally tally = new StoredBytes(upgraded).ReadAll(TickTally.Load).Single();
        CurvePoint point = tally.Points[0].ToPoint(0, 0, 0, 4, tally.Sizes);
        Assert.Equal(new CurvePoint(0, 0, 0, 4, point.Headline with { Mean = 15 }, 1.5, 45, 0.5, 7), point);
        Assert.Equal(15 + (12.7062 * 5), point.Headline.High, 0.001);
        LearnerStanding standing = tally.Standings[0].ToStanding("only");
        Assert.Equal(
            [15, 20, 1.5, 3, 0.5, 45, 0.9, 0.125, 8, 4.5, 0.1],
            ("mean_regret max_regret mean_final_gap max_final_gap share_at_optimum mean_realised_cost fill_rate stock_out_rate "
                + "mean_orders mean_stock waste_share").Split(' ').Select(standing.Of));
        Assert.Equal((8, new WorstStanding("P2", "L1", 0, 20)), (standing.EpisodesPlayed, standing.Worst.Single()));
    }

    [Fact]
    public void A_standing_that_format_2_stored_gives_its_metrics_by_name()
    {
        LearnerStanding standing = JsonSerializer.Deserialize(
            """{"Name": "only", "MeanRegret": 15, "Retail": {"mean_stock": 4.5}}""", StoredJson.Default.LearnerStanding)!;

        Assert.Equal((15, 4.5), (standing.Of("mean_regret"), standing.Of("mean_stock")));
    }

    /// <summary>Two products in one location.</summary>
    private static void WriteClusters(BinaryWriter writer, double first, double second)
    {
        writer.Write((byte)2);
        writer.WriteValues([first, second]);
        writer.Write((byte)1);
        writer.Write(first + second);
    }
}
