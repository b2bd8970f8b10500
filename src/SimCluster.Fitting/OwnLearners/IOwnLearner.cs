namespace SimCluster.Fitting;

/// <summary>A user's program, which places the orders of a fit and of its backtest.</summary>
internal interface IOwnLearner
{
    /// <summary>Its name and options. Its kind makes the stand-in that holds each series' records and orders.</summary>
    NamedLearner Learner { get; }

    IOwnBatch Start(IReadOnlyList<OwnShelf> shelves, int episodes, CancellationToken cancellation);
}

/// <param name="Series">Its player has the stand-in as its learner.</param>
/// <param name="Opens">The first episode that it plays. It reads those before.</param>
/// <param name="MaxStock">The most demand that the program is told to expect, in steps.</param>
internal sealed record OwnShelf(SeriesPlayer Series, int Opens, int MaxStock);

/// <summary>One learner in that program, for some series that go through time together.</summary>
internal interface IOwnBatch : IDisposable
{
    /// <summary>False if it gives only levels.</summary>
    bool PlacesOrders { get; }

    /// <summary>Tells it the calendar, and takes its levels.</summary>
    void Begin(int episode);

    /// <summary>Plays the periods of the shelves that have opened. Each player must then end the episode.</summary>
    void Play(int episode, Func<int, ReadOnlyMemory<double>> demandOf);

    /// <summary>Shows it the records that the players have read or made.</summary>
    void Observe(int episode);

    /// <summary>Asks it about the shelves as they stand, so that each player knows what it wants.</summary>
    void Decide(int episode, int period);
}
