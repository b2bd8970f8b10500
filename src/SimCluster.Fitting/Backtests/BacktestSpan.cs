namespace SimCluster.Fitting;

/// <summary>The steps of a backtest. The episodes before the scored ones are played only to get deliveries under way.</summary>
/// <param name="FirstEpisode">The first episode that is played.</param>
/// <param name="FirstScored">The first step that counts.</param>
/// <param name="End">The step after the last episode.</param>
/// <param name="Blocks">The stretches into which the scored steps are cut, to see how much the saving varies over time.</param>
internal readonly record struct BacktestSpan(int FirstEpisode, int FirstScored, int End, int Blocks)
{
    private const int MostBlocks = 12, MostEpisodesTuned = 26;

    public static BacktestSpan Of(SalesTable table, FitSettings settings)
    {
        int periods = settings.Periods, cover = settings.Orders!.LongestCover(table), filling = (cover + periods) / periods;
        int episodes = settings.EpisodesIn(table), scored = settings.Orders.BacktestEpisodes, most = episodes - filling - 1;
        if (scored > most)
        {
            throw new BadInputException(
                "--backtest", $"The file has {episodes} episodes. It takes {filling} to fill the shelves and at least 1 to learn from, so "
                + (most > 0 ? $"test at most {most}." : "give a longer file."));
        }

        // An order's effects last for its cover, so shorter stretches would not be independent.
        int first = (episodes - scored) * periods, blocks = scored / ((cover + periods - 1) / periods);
        return new BacktestSpan(episodes - scored - filling, first, episodes * periods, Math.Clamp(blocks, 1, MostBlocks));
    }

    /// <summary>The episodes just before the scored ones, on which a rival's settings are chosen. Null if there are too few.</summary>
    public BacktestSpan? Before(int periods)
    {
        int end = FirstScored / periods, filling = end - FirstEpisode, scored = Math.Min((end - filling) / 2, MostEpisodesTuned);
        return scored > 0 ? new BacktestSpan(end - scored - filling, (end - scored) * periods, FirstScored, Blocks: 1) : null;
    }

    public int BlockOf(int step) => (int)((long)(step - FirstScored) * Blocks / (End - FirstScored));
}
