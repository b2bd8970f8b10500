namespace SimCluster.Plugins;

/// <summary>Tells a worker what is known of the coming periods, by whichever of its methods listen.</summary>
internal sealed class Announcements(Batch batch, IReadOnlyList<PlannedProductLocation> members, IReadOnlyList<string> methods)
{
    private const int NoDate = int.MinValue;

    private static readonly int s_epoch = DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;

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
            string[] names =
                [.. known.SelectMany(period => new[] { period.Promotion, period.Events }).OfType<string>().Prepend("").Distinct()];
            var places = names.Index().ToDictionary(name => name.Item, name => name.Index);
            Func<Period, int>[] arrays =
            [
                period => period.Date?.DayNumber - s_epoch ?? NoDate, period => period.IsShut ? 0 : 1, period => period.IsPromoted ? 1 : 0,
                period => BitConverter.SingleToInt32Bits((float)(period.Price ?? double.NaN)),
                period => places[period.Promotion ?? ""], period => places[period.Events ?? ""],
            ];
            batch.Add(
                new Call(Call.Calendar, episode, Ahead: _episodesInView * _periods) { Names = names },
                    [.. arrays.SelectMany(known.Select)]);
        }
    }
}
