namespace SimCluster.Plugins;

/// <summary>Tells a worker what is known of the coming periods, by whichever of its methods listen.</summary>
internal sealed class Announcements(Batch batch, IReadOnlyList<PlannedProductLocation> members, IReadOnlyList<string> methods)
{
    private const int NoDate = int.MinValue;

    private static readonly int s_epoch = DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;

    /// <summary>The order of the arrays in a calendar's body.</summary>
    private static readonly Func<Period, int>[] s_fields =
        [known => known.Date?.DayNumber - s_epoch ?? NoDate, known => known.IsShut ? 0 : 1, known => known.IsPromoted ? 1 : 0];

    private readonly int _periods = members[0].Setup.Periods;
    private readonly int _episodesInView = members.Max(member => member.Setup.Supply?.EpisodesInView(member.Setup.Periods) ?? 1);

    public void AddFor(int episode)
    {
        if (methods.Contains(Call.Announce))
        {
            batch.Add(new Call(Call.Announce, episode, Ahead: _episodesInView),
            [
                .. from member in members
                   from ahead in Enumerable.Range(episode, _episodesInView)
                   select member.Setup.Calendar.Promotes(ahead, _periods) ? 1 : 0,
            ]);
        }

        if (methods.Contains(Call.Calendar))
        {
            Period[] known =
            [
                .. from member in members
                   from ahead in Enumerable.Range(0, _episodesInView * _periods)
                   select member.Setup.Calendar?.Invoke(episode + (ahead / _periods), ahead % _periods) ?? default,
            ];
            batch.Add(new Call(Call.Calendar, episode, Ahead: _episodesInView * _periods), [.. s_fields.SelectMany(known.Select)]);
        }
    }
}
