namespace SimCluster.Core.Forecasting;

/// <summary>
/// Learns which weeks of the year stand out. It keeps each week's past surprises, and measures how much of them has come back a year
/// later. Until that is clearly more than chance, every week's factor is 1.
/// </summary>
internal sealed class YearlyWeeks(double episodesPerYear)
{
    public const int SummaryLength = 2;

    private readonly Evidence[] _weeks = new Evidence[episodesPerYear > 1 ? (int)Math.Min(Math.Round(episodesPerYear), 52) : 0];

    // The sums of a regression of each surprise on those of the same week before.
    private double _products, _squares, _borrowedProducts, _borrowedSquares;

    public double Factor(int episode)
    {
        double products = _products + _borrowedProducts, squares = _squares + _borrowedSquares;

        // The share that comes back is shrunk to nothing at two standard errors.
        return products > 0 && products * products > 4 * squares
            ? 1 + (Math.Min((products / squares) - (4 / products), 1) * PastSurprise(episode))
            : 1;
    }

    /// <summary>Takes an episode's evidence, and the level that was expected of it as an ordinary week.</summary>
    public void Learn(int episode, Evidence evidence, Estimate expected)
    {
        if (_weeks.Length > 0)
        {
            double past = PastSurprise(episode);
            Evidence surprise = evidence.Given(expected);
            (_products, _squares) =
                (_products + (past * (surprise.Sold - surprise.Expected)), _squares + (past * past * surprise.Expected));
            _weeks[WeekOf(episode)] += evidence.Given(expected.Mean);
        }
    }

    public void AddSummary(ref Span<double> sums) => Summary.Add(ref sums, _products, _squares);

    public void Borrow(ref ReadOnlySpan<double> pooled)
    {
        ReadOnlySpan<double> sums = Summary.Take(ref pooled, SummaryLength);
        (_borrowedProducts, _borrowedSquares) = (sums[0] - _products, Math.Max(sums[1] - _squares, 0));
    }

    public void CopyFrom(YearlyWeeks other)
    {
        other._weeks.CopyTo(_weeks, 0);
        (_products, _squares, _borrowedProducts, _borrowedSquares) =
            (other._products, other._squares, other._borrowedProducts, other._borrowedSquares);
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues<Evidence>(_weeks);
        writer.WriteValues([_products, _squares, _borrowedProducts, _borrowedSquares]);
    }

    public void Load(BinaryReader reader)
    {
        reader.ReadValues<Evidence>(_weeks);
        (_products, _squares, _borrowedProducts, _borrowedSquares) =
            (reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
    }

    private double PastSurprise(int episode) =>
        _weeks.Length > 0 && _weeks[WeekOf(episode)] is var week ? (week.Sold - week.Expected) / (week.Expected + 5) : 0;

    private int WeekOf(int episode) => (int)((episode + 0.5) / episodesPerYear % 1 * _weeks.Length);
}
