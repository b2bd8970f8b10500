namespace SimCluster.Runs;

/// <summary>Format 2 kept only the episodes of a history that had a promotion, and took all their periods to be promoted.</summary>
internal static class OldCalendars
{
    public static SeriesCalendar Read(BinaryReader reader, int periods)
    {
        int[] episodes = [.. Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ => reader.Read7BitEncodedInt())];
        return new SeriesCalendar([.. episodes.SelectMany(episode => Enumerable.Range(episode * periods, periods))], Shut: []);
    }
}
