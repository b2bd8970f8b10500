namespace SimCluster.Fitting;

/// <summary>What is known beforehand of each step of one series. A replay stores it, so it is plain data.</summary>
/// <param name="Promoted">The steps, in order.</param>
/// <param name="Shut">The same.</param>
internal sealed record SeriesCalendar(int[] Promoted, int[] Shut)
{
    /// <summary>A week this far from the usual is too unlike the others to be counted with them.</summary>
    private const double UnusualWeek = 1.25;

    /// <summary>The day number of each step, or none if the file has no dates. A file's series share one array.</summary>
    public int[] Days { get; init; } = [];

    /// <summary>The fleet's factor for each period of an episode.</summary>
    public float[] Shape { get; init; } = [1];

    /// <summary>The fleet's factor for each week from the file's first. The last lasts for ever.</summary>
    public float[] Weeks { get; init; } = [1];

    public int StepsInWeek { get; init; } = 1;

    public static SeriesCalendar Load(BinaryReader reader, int[] days) => new(ReadSteps(reader), ReadSteps(reader))
    {
        Days = days,
        Shape = ReadFactors(reader),
        Weeks = ReadFactors(reader),
        StepsInWeek = reader.Read7BitEncodedInt(),
    };

    public static int[] ReadSteps(BinaryReader reader)
    {
        int[] steps = new int[reader.Read7BitEncodedInt()];
        reader.ReadCounts(steps);
        return steps;
    }

    public static void WriteSteps(BinaryWriter writer, int[] steps)
    {
        writer.Write7BitEncodedInt(steps.Length);
        writer.WriteCounts(steps);
    }

    public Period At(int step)
    {
        double week = Weeks[Math.Min(step / StepsInWeek, Weeks.Length - 1)];
        return new Period
        {
            Date = step < Days.Length ? DateOnly.FromDayNumber(Days[step]) : null,
            IsShut = Shut.Length > 0 && Shut.BinarySearch(step) >= 0,
            IsPromoted = Promoted.Length > 0 && Promoted.BinarySearch(step) >= 0,
            Factor = Shape[step % Shape.Length] * week,
            IsUnusual = week is < 1 / UnusualWeek or > UnusualWeek,
        };
    }

    public ShopCalendar InEpisodesOf(int periods) => (episode, period) => At((episode * periods) + period);

    /// <summary>The days are left to the caller, who needs them only once.</summary>
    public void Save(BinaryWriter writer)
    {
        Array.ForEach([Promoted, Shut], steps => WriteSteps(writer, steps));
        foreach (float[] factors in new[] { Shape, Weeks })
        {
            writer.Write7BitEncodedInt(factors.Length);
            writer.WriteValues<float>(factors);
        }

        writer.Write7BitEncodedInt(StepsInWeek);
    }

    private static float[] ReadFactors(BinaryReader reader)
    {
        float[] factors = new float[reader.Read7BitEncodedInt()];
        reader.ReadValues<float>(factors);
        return factors;
    }
}
