using System.Runtime.CompilerServices;

namespace SimCluster.Core.Learning;

/// <summary>
/// Decides how much each period borrows from the records of all periods. It takes the weight that best explains the periods' own counts.
/// Periods that look alike borrow almost everything, and periods that differ borrow almost nothing.
/// </summary>
internal sealed class AdaptivePooling(int maxStock, bool isQuick = false)
{
    // The prior: each weight is twice as likely as the one before. A few episodes cannot tell the weights apart, and wrongly
    // exploring every period alone costs more than wrongly pooling them until they can.
    private const double LogOddsPerStep = 0.693;

    private static readonly double[] s_weights = [0, 1, 3, 10, 30, 100, 300, 1_000, 3_000, 10_000, 30_000, 100_000];

    [ThreadStatic]
    private static double[]? t_pooledCdf;

    private int _episodes;
    private int _choice;
    private int _nextChoiceEpisode;

    /// <summary>The records of all periods in one row.</summary>
    public SalesTally Pooled { get; } = new(1, maxStock);

    public double Weight => s_weights[_choice];

    /// <summary>Null unless the settings ask for it and there are periods to pool.</summary>
    public static AdaptivePooling? For(LearnerSettings settings, LearningTask task) =>
        settings.Estimator == Estimator.Adaptive && task.Periods > 1 ? new AdaptivePooling(task.MaxStock, settings.DrawsQuickly) : null;

    /// <summary>This thread's row for the CDF that the periods borrow.</summary>
    public static Span<double> PooledScratch(int maxStock) => Buffers.AtLeast(ref t_pooledCdf, maxStock).AsSpan(0, maxStock);

    /// <summary>
    /// Adds an episode that <paramref name="byPeriod"/> already holds. The weight is chosen again whenever the number of episodes has grown
    /// by a fifth, or by a half if it must be quick.
    /// </summary>
    public void Add(ReadOnlySpan<Observation> episode, SalesTally byPeriod, bool mayChoose = true)
    {
        Pooled.Add(episode);
        if (episode.ContainsAnyExcept(Observation.Missing))
        {
            CountEpisode(byPeriod, mayChoose);
        }
    }

    /// <summary>The same for counted records, which pass for one episode.</summary>
    public void Add(ReadOnlySpan<int> counts, SalesTally byPeriod)
    {
        Pooled.Add(counts);
        CountEpisode(byPeriod, mayChoose: true);
    }

    public void Save(BinaryWriter writer)
    {
        Pooled.Save(writer);
        writer.Write7BitEncodedInt(_episodes);
        writer.Write7BitEncodedInt(_choice);
        writer.Write7BitEncodedInt(_nextChoiceEpisode);
    }

    public void Load(BinaryReader reader)
    {
        Pooled.Load(reader);
        _episodes = reader.Read7BitEncodedInt();
        _choice = reader.Read7BitEncodedInt();
        _nextChoiceEpisode = reader.Read7BitEncodedInt();
    }

    /// <summary>ln of x (x + 1) ... (x + count - 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double LogRising(double x, int count)
    {
        double product = 1;
        for (int factors = count <= 16 ? count : x < 8 ? 8 : 0; factors > 0; factors--, count--)
        {
            product *= x++;
        }

        return (product == 1 ? 0 : Math.Log(product)) + (count == 0 ? 0 : Stirling(x + count) - Stirling(x));
    }

    private void CountEpisode(SalesTally byPeriod, bool mayChoose)
    {
        if (++_episodes < _nextChoiceEpisode || !mayChoose)
        {
            return;
        }

        _nextChoiceEpisode = _episodes + (isQuick ? (_episodes + 1) / 2 : (_episodes + 4) / 5);
        Span<double> logOdds = stackalloc double[s_weights.Length];
        for (int period = 0; period < byPeriod.Rows; period++)
        {
            AddLogLikelihoods(byPeriod, period, logOdds);
        }

        _choice = 0;
        for (int choice = 0; choice < logOdds.Length; choice++)
        {
            logOdds[choice] += LogOddsPerStep * choice;
            _choice = logOdds[choice] > logOdds[_choice] ? choice : _choice;
        }
    }

    /// <summary>The logarithm of Gamma(x), apart from a constant. It is within 1e-7 when x is at least 8.</summary>
    private static double Stirling(double x) => ((x - 0.5) * Math.Log(x)) - x + ((1 - (1 / (30 * x * x))) / (12 * x));

    /// <summary>
    /// The beta-binomial likelihood of a period's counts around the hazards of the other periods, for each weight. Leaving its own
    /// records in would make a period look like the pool whenever periods are few. From level to level most factors cancel.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLogLikelihoods(SalesTally byPeriod, int period, Span<double> byWeight)
    {
        ReadOnlySpan<int> exact = byPeriod.Exact(period), soldOut = byPeriod.SoldOut(period);
        ReadOnlySpan<int> pooledExact = Pooled.Exact(0), pooledSoldOut = Pooled.SoldOut(0);
        int left = byPeriod.Records(period), othersLeft = Pooled.Records(0) - left;
        Span<double> trusted = stackalloc double[byWeight.Length];
        for (int choice = 0; choice < trusted.Length; choice++)
        {
            // The others' hazards are themselves estimates, so they are never trusted for more records than they rest on.
            trusted[choice] = s_weights[choice] * othersLeft / (s_weights[choice] + othersLeft + 1);
        }

        double prior = 1.0 / (maxStock + 1), survival = 1;
        AddLogRising(byWeight, -1, 1, trusted, 1, left);
        for (int level = 0; left > 0; level++)
        {
            double priorFromHere = prior * (maxStock + 1 - level);
            int othersExact = pooledExact[level] - exact[level];
            left -= soldOut[level];
            othersLeft -= pooledSoldOut[level] - soldOut[level];
            double mass = survival * (prior + othersExact) / (priorFromHere + othersLeft);
            AddLogRising(byWeight, 1, priorFromHere + left, trusted, survival, soldOut[level]);
            AddLogRising(byWeight, 1, prior, trusted, mass, exact[level]);
            survival -= mass;
            left -= exact[level];
            othersLeft -= othersExact;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddLogRising(Span<double> totals, int sign, double own, ReadOnlySpan<double> trusted, double share, int count)
    {
        for (int choice = 0; count > 0 && choice < totals.Length; choice++)
        {
            totals[choice] += sign * LogRising(own + (trusted[choice] * share), count);
        }
    }
}
