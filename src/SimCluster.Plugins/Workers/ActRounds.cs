using System.Runtime.InteropServices;

namespace SimCluster.Plugins;

/// <summary>Shows a worker what an environment would, so that a policy which was trained in one orders here just as it did there.</summary>
internal sealed class ActRounds(
    Batch batch, IReadOnlyList<PlannedProductLocation> members, ShelfPlayer[] shops, IReadOnlyList<string> wantedColumns)
{
    private readonly Observer _observer = new([.. members.Select(member => member.Setup)], wantedColumns);
    private readonly double[] _orders = new double[shops.Length];

    /// <summary>Returns the seconds spent in the user's method.</summary>
    public async Task<double> Ask(int episode, int period)
    {
        float[] columns = new float[_observer.Names.Count * _observer.Stride];
        _observer.WriteTime(episode, period, columns);
        for (int place = 0; place < shops.Length; place++)
        {
            _observer.Write(place, shops[place].Shelf, episode, period, StandIn(place).Sold, columns);
        }

        float[] packed = [.. columns.Chunk(_observer.Stride).SelectMany(column => column[..shops.Length])];
        batch.Add(new Call(Call.Act, episode, period) { Names = _observer.Names }, MemoryMarshal.Cast<float, int>(packed));
        double seconds = await batch.AskAmounts(_orders, place => place).ConfigureAwait(false);
        for (int place = 0; place < shops.Length; place++)
        {
            StandIn(place).Order = _orders[place] / members[place].Setup.Grid.Step;
        }

        return seconds;
    }

    /// <summary>Comes when a period has closed.</summary>
    public void NoteSales()
    {
        for (int place = 0; place < shops.Length; place++)
        {
            StandIn(place).Sold = shops[place].LastSales;
        }
    }

    private ExternalLearner StandIn(int place) => (ExternalLearner)shops[place].Learner;
}
