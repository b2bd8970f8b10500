using System.Runtime.CompilerServices;

namespace SimCluster.Core.Forecasting;

/// <summary>
/// Learns what prices and promotions do to one series, by a regression of the logarithm of its demand on each <see cref="Offer"/>. The
/// weights are drawn towards the pool's, as far as its members turn out to be alike, and the pool's towards those that are usual.
/// </summary>
internal sealed class OfferEffects
{
    public const int SummaryLength = (Terms * Terms) + Terms + Tallies;

    private const int Terms = Offer.Count, Tallies = 4;

    /// <summary>How much of its evidence it keeps from one episode to the next.</summary>
    private const double Keeps = 0.985;

    /// <summary>
    /// The evidence, in units of sales, with which the level is trusted, offers are as steady as the rest, and shops alike.
    /// </summary>
    private const double TrustInLevel = 20, TrustInSteadiness = 2000, TrustInLikeness = 5;

    /// <summary>Before any record, a promotion adds a good half, 20% off adds two fifths, and both less than their product.</summary>
    private static readonly double[] s_usual = [0.45, 1.5, 0, -0.8, 0, 0, -0.3, -0.6, 0, 0, 0, 0];

    private static readonly double[] s_variances =
        [.. new[] { 0.4, 1, 1, 0.7, 0.4, 0.2, 0.15, 0.5, 0.4, 0.4, 0.4, 0.4 }.Select(deviation => deviation * deviation)];

    /// <summary>How much the pool's evidence is discounted, for each shop and each unit of excess variance.</summary>
    private const double SharedByShops = 30;

    /// <summary>How far a shop's weights may lie from its product's, as a share of those variances.</summary>
    private const double UsualStraying = 0.1;

    // The normal equations, with a constant as the last term. It takes up whatever the level got wrong.
    private double[] _products = new double[(Terms + 1) * (Terms + 1)], _sums = new double[Terms + 1];
    private double[] _weights = [.. s_usual], _root = new double[Terms * Terms];
    private double[] _centre = [.. s_usual], _centreDoubt = [.. s_variances];

    // What offers vary by beyond the rest of demand, as a ratio of two sums. The pool's come after the series' own.
    private double _excess, _excessWeight, _pooledExcess, _pooledExcessWeight, _straying = UsualStraying;
    private bool _isStale = true;

    /// <summary>For any series that has met no offer yet. It is solved at once, so that threads only read it.</summary>
    public static OfferEffects Usual { get; } = new OfferEffects().Solved();

    /// <summary>
    /// Where offers are erratic, one that goes well mostly does so in all shops, and says little of the weeks after it. So a pool takes
    /// this many times the doubt about an offer before it moves its level.
    /// </summary>
    public double Caution => Math.Min(1 + (3000 * Excess), 30);

    /// <summary>Only a quarter counts, since a few wild offers make up most of it, and are not worth stocking for.</summary>
    private double Excess => 0.25 * Math.Max((_excess + _pooledExcess) / (_excessWeight + _pooledExcessWeight + TrustInSteadiness), 0);

    /// <summary>The factor of an offer, and the doubt about it.</summary>
    public Estimate Of(in Offer offer)
    {
        Solved();
        double factor = Math.Exp(Math.Clamp(Dot(_weights, offer), -3, 4));
        if (!offer.IsOn && offer[Offer.Rise] < Offer.LeastCut)
        {
            return new Estimate(factor, 0);
        }

        Offer doubts = offer;
        Cholesky.Forward(_root, doubts);
        return new Estimate(factor, Math.Min(Dot(doubts, doubts) + (Excess * Depth(offer)), 1));
    }

    public void BeginEpisode()
    {
        foreach (ref double product in _products.AsSpan())
        {
            product *= Keeps;
        }

        foreach (ref double sum in _sums.AsSpan())
        {
            sum *= Keeps;
        }

        (_excess, _excessWeight) = (Keeps * _excess, Keeps * _excessWeight);
    }

    /// <summary>Takes a record's evidence against its whole forecast, and the doubt that the level gave that forecast.</summary>
    public void Add(in Offer offer, Estimate factor, Evidence evidence, double levelDoubt, bool soldOut)
    {
        if (evidence.Expected <= 0)
        {
            return;
        }

        // A sale of several times the forecast would overshoot on the scale of logarithms, unless the count is small.
        double surprise = (evidence.Sold / evidence.Expected) - 1, depth = Depth(offer);
        double bend = (0.5 + (3 / evidence.Expected)) * (surprise > 0 ? 1 : 5);
        surprise = bend * Math.Log(1 + (surprise / bend));
        double variance = (1 / evidence.Expected) + levelDoubt, weight = 1 / (variance + (Excess * depth));
        double seen = Math.Log(factor.Mean) + surprise;
        Span<double> terms = [.. offer, 1];
        for (int row = 0; row < terms.Length; row++)
        {
            _sums[row] += weight * terms[row] * seen;
            for (int column = 0; terms[row] != 0 && column < terms.Length; column++)
            {
                _products[(row * terms.Length) + column] += weight * terms[row] * terms[column];
            }
        }

        double known = variance + factor.Doubt - (Excess * depth), worth = depth / Math.Pow(variance + factor.Doubt, 2);
        _excess += worth * ((surprise * surprise) - (soldOut ? known / 2 : known));
        _excessWeight += worth * depth;
    }

    public void EndEpisode() => _isStale = true;

    public void AddSummary(Span<double> sums)
    {
        Span<double> products = stackalloc double[Terms * Terms], pulls = stackalloc double[Terms];
        Centred(products, pulls);
        Summary.Add(ref sums, products);
        Summary.Add(ref sums, pulls);

        // A test of whether this shop strays from the pool's weights by more than chance, and what that test is worth.
        (double strayed, double worth) = (0, 0);
        for (int row = 0; row < Terms; row++)
        {
            ReadOnlySpan<double> ofRow = products.Slice(row * Terms, Terms);
            double pull = pulls[row] - Dot(ofRow, _centre);
            double damping = s_variances[row] / Math.Pow(1 + (_straying * s_variances[row] * ofRow[row]), 2);
            strayed += damping * ((pull * pull) - ofRow[row]);
            for (int column = 0; column < Terms; column++)
            {
                worth += damping * ofRow[column] * ofRow[column] * s_variances[column];
            }
        }

        Summary.Add(ref sums, strayed, worth, _excess, _excessWeight);
    }

    public void Borrow(ReadOnlySpan<double> pooled)
    {
        Span<double> evidence = stackalloc double[(Terms * Terms) + Terms];
        Summary.Take(ref pooled, evidence.Length).CopyTo(evidence);

        // What makes one offer erratic mostly does so in all shops, so many shops know less than their number suggests.
        double shops = Math.Min(pooled[3] / Math.Max(_excessWeight, 1), 100), worth = 1 / (1 + (SharedByShops * Excess * shops));
        foreach (ref double value in evidence)
        {
            value *= worth;
        }

        ReadOnlySpan<double> products = evidence[..^Terms], pulls = evidence[^Terms..];
        Span<double> root = stackalloc double[Terms * Terms];
        Posterior(products, pulls, s_usual, s_variances, root, _centre);
        _straying = Math.Clamp(pooled[0] / (pooled[1] + TrustInLikeness), 0, 1);
        for (int term = 0; term < Terms; term++)
        {
            _centreDoubt[term] = (_straying * s_variances[term]) + (1 / ((1 / s_variances[term]) + products[(term * Terms) + term]));
        }

        (_pooledExcess, _pooledExcessWeight, _isStale) = (pooled[2] - _excess, pooled[3] - _excessWeight, true);
    }

    public OfferEffects Copy()
    {
        var copy = (OfferEffects)MemberwiseClone();
        (copy._products, copy._sums, copy._weights, copy._root) = ([.. _products], [.. _sums], [.. _weights], [.. _root]);
        (copy._centre, copy._centreDoubt) = ([.. _centre], [.. _centreDoubt]);
        return copy;
    }

    public void Save(BinaryWriter writer) => writer.WriteValues<double>(
        [.. _products, .. _sums, .. _centre, .. _centreDoubt, _excess, _excessWeight, _pooledExcess, _pooledExcessWeight, _straying]);

    public void Load(BinaryReader reader)
    {
        Array.ForEach([_products, _sums, _centre, _centreDoubt], values => reader.ReadValues<double>(values));
        (_excess, _excessWeight, _pooledExcess, _pooledExcessWeight, _straying) =
            (reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
    }

    /// <summary>Deeper offers are more erratic.</summary>
    private static double Depth(in Offer offer) => (offer[Offer.Promoted] * 0.5) + (2 * offer[Offer.Cut]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double total = 0;
        for (int index = 0; index < left.Length; index++)
        {
            total += left[index] * right[index];
        }

        return total;
    }

    private static void Posterior(
        ReadOnlySpan<double> products, ReadOnlySpan<double> pulls, ReadOnlySpan<double> centre, ReadOnlySpan<double> variances,
        Span<double> root, Span<double> weights)
    {
        products.CopyTo(root);
        for (int term = 0; term < Terms; term++)
        {
            root[(term * Terms) + term] += 1 / variances[term];
            weights[term] = pulls[term] + (centre[term] / variances[term]);
        }

        Cholesky.Factor(root, Terms);
        Cholesky.Forward(root, weights);
        Cholesky.Back(root, weights);
    }

    private OfferEffects Solved()
    {
        if (_isStale)
        {
            Span<double> products = stackalloc double[Terms * Terms], pulls = stackalloc double[Terms];
            Centred(products, pulls);
            Posterior(products, pulls, _centre, _centreDoubt, _root, _weights);
            _isStale = false;
        }

        return this;
    }

    /// <summary>The normal equations once the constant is solved for.</summary>
    private void Centred(Span<double> products, Span<double> pulls)
    {
        ReadOnlySpan<double> ofConstant = _products.AsSpan(Terms * (Terms + 1));
        double scale = 1 / (ofConstant[Terms] + TrustInLevel);
        for (int row = 0; row < Terms; row++)
        {
            pulls[row] = _sums[row] - (scale * ofConstant[row] * _sums[Terms]);
            for (int column = 0; column < Terms; column++)
            {
                products[(row * Terms) + column] = _products[(row * (Terms + 1)) + column] - (scale * ofConstant[row] * ofConstant[column]);
            }
        }
    }
}
