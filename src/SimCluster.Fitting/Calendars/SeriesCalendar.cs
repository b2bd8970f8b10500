namespace SimCluster.Fitting;

/// <summary>What is known beforehand of each step of one series. A replay stores it, so it is plain data.</summary>
/// <param name="Promoted">The steps, in order.</param>
/// <param name="Shut">The same.</param>
internal sealed record SeriesCalendar(int[] Promoted, int[] Shut)
{
    /// <summary>A step this far from the usual is too unlike the others to be counted with them.</summary>
    private const double Unusual = 1.25;

    /// <summary>The day number of each step, or none if the file has no dates. A file's series share one array.</summary>
    public int[] Days { get; init; } = [];

    /// <summary>The fleet's factor for each period of an episode.</summary>
    public float[] Shape { get; init; } = [1];

    /// <summary>The fleet's factor for the time of year and the special days of each step. The last lasts for ever.</summary>
    public float[] Factors { get; init; } = [1];

    /// <summary>For each promoted step, its kind, or none if no promotion has one.</summary>
    public string[] Kinds { get; init; } = [];

    /// <summary>The file's commonest kinds of promotion, which are the ones that a forecast tells apart.</summary>
    public string[] CommonKinds { get; init; } = [];

    /// <inheritdoc cref="SalesSeries.Prices"/>
    public float[] Prices { get; init; } = [];

    /// <summary>The steps that have events, in order, with their names.</summary>
    public (int[] Steps, string[] Names) Events { get; init; } = ([], []);

    public static SeriesCalendar Load(BinaryReader reader, int[] days) => new(ReadSteps(reader), ReadSteps(reader))
    {
        Days = days,
        Shape = ReadFactors(reader),
        Factors = ReadFactors(reader),
        Prices = ReadFactors(reader),
        Kinds = ReadTexts(reader),
        CommonKinds = ReadTexts(reader),
        Events = (ReadSteps(reader), ReadTexts(reader)),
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
        double factor = Factors[Math.Min(step, Factors.Length - 1)];
        int promotion = Promoted.Length > 0 ? Promoted.BinarySearch(step) : -1;
        string? kind = (uint)promotion < (uint)Kinds.Length && Kinds[promotion] != "" ? Kinds[promotion] : null;
        return new Period
        {
            Date = step < Days.Length ? DateOnly.FromDayNumber(Days[step]) : null,
            IsShut = Shut.Length > 0 && Shut.BinarySearch(step) >= 0,
            IsPromoted = promotion >= 0,
            Promotion = kind,
            Kind = kind is null ? 0 : Array.IndexOf(CommonKinds, kind) + 1,
            Price = step < Prices.Length && Prices[step] > 0 ? Prices[step] : null,
            Events = Events.Steps.Length > 0 && Events.Steps.BinarySearch(step) is >= 0 and int at ? Events.Names[at] : null,
            Factor = Shape[step % Shape.Length] * factor,
            IsUnusual = factor is < 1 / Unusual or > Unusual,
        };
    }

    public ShopCalendar InEpisodesOf(int periods) => (episode, period) => At((episode * periods) + period);

    /// <summary>The days are left to the caller, who needs them only once.</summary>
    public void Save(BinaryWriter writer)
    {
        Array.ForEach([Promoted, Shut], steps => WriteSteps(writer, steps));
        foreach (float[] factors in new[] { Shape, Factors, Prices })
        {
            writer.Write7BitEncodedInt(factors.Length);
            writer.WriteValues<float>(factors);
        }

        Array.ForEach([Kinds, CommonKinds], texts => WriteTexts(writer, texts));
        WriteSteps(writer, Events.Steps);
        WriteTexts(writer, Events.Names);
    }

    private static void WriteTexts(BinaryWriter writer, string[] texts)
    {
        writer.Write7BitEncodedInt(texts.Length);
        Array.ForEach(texts, writer.Write);
    }

    private static string[] ReadTexts(BinaryReader reader) =>
        [.. Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ => reader.ReadString())];

    private static float[] ReadFactors(BinaryReader reader)
    {
        float[] factors = new float[reader.Read7BitEncodedInt()];
        reader.ReadValues<float>(factors);
        return factors;
    }
}
