using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>
/// A model's demand in the periods from now on, as chances on the planning grid. Rows are read only when they are first needed.
/// Large quantities are planned on a coarser grid, whose points are <see cref="Step"/> apart, so that a decision's work is bounded.
/// </summary>
internal sealed class DemandAhead
{
    private const double NegligibleTail = 1e-6;

    private CdfTable _model;
    private int _now;
    private Row[] _rows = [];
    private double[]? _chances;

    public int Step { get; set; }

    public CdfTable Model => _model;

    /// <summary>The rows that have been read from the same model are kept, unless they were made coarser.</summary>
    public void Start(CdfTable model, int period)
    {
        bool keepsRows = Step == 1 && model.IsSameAs(_model);
        (_model, _now, Step) = (model, period, 1);
        if (keepsRows)
        {
            return;
        }

        _rows = _rows.Length >= model.Rows ? _rows : new Row[model.Rows];
        _rows.AsSpan(0, model.Rows).Clear();
        Buffers.AtLeast(ref _chances, model.Rows * (model.MaxStock + 2));
    }

    /// <summary>The total demand of some periods, in the model's own steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Mean, double Variance, double Most) Over(int from, int periods)
    {
        double mean = 0, variance = 0, most = 0;
        for (int ahead = from; ahead < from + periods; ahead++)
        {
            ref Row row = ref Read(IndexOf(ahead));
            (mean, variance, most) = (mean + row.Mean, variance + row.Variance, most + row.Most);
        }

        return (mean, variance, most);
    }

    /// <summary>The chances of each demand on the planning grid, from <paramref name="least"/> up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Chances(int ahead, out int least)
    {
        int index = IndexOf(ahead);
        ref Row row = ref Read(index);
        if (row.Step != Step)
        {
            Coarsen(ref row, Storage(index));
        }

        least = row.Least;
        return Storage(index).Slice(row.Least, row.Count);
    }

    public int OnGrid(long quantity) => Step == 1 ? (int)quantity : (int)((quantity + (Step / 2)) / Step);

    private int IndexOf(int ahead) => _now + ahead < _model.Rows ? _now + ahead : _model.Rows == 1 ? 0 : (_now + ahead) % _model.Rows;

    private Span<double> Storage(int index) => _chances.AsSpan(index * (_model.MaxStock + 2), _model.MaxStock + 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Row Read(int index)
    {
        ref Row row = ref _rows[index];
        if (row.Step == 0)
        {
            row = Summarise(_model.Row(index), Storage(index));
        }

        return ref row;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Row Summarise(ReadOnlySpan<double> cdf, Span<double> chances)
    {
        int least = 0;
        while (least < cdf.Length && cdf[least] < NegligibleTail)
        {
            least++;
        }

        int demand = least;
        double below = 0, mean = 0, square = 0, value = least;
        for (; demand < cdf.Length && cdf[demand] < 1 - NegligibleTail; demand++, value++)
        {
            double atMost = double.MaxNative(below, cdf[demand]), chance = chances[demand] = atMost - below;
            (below, mean, square) = (atMost, mean + (chance * value), square + (chance * value * value));
        }

        double rest = chances[demand] = 1 - below;
        (mean, square) = (mean + (rest * value), square + (rest * value * value));
        return new Row(1, least, demand - least + 1, demand, mean, Math.Max(square - (mean * mean), 0));
    }

    /// <summary>Splits each demand between the grid points on either side of it, which keeps the mean.</summary>
    private void Coarsen(ref Row row, Span<double> chances)
    {
        int least = row.Least / Step, point = least;
        double carried = 0;
        for (; point * Step <= row.Most; point++)
        {
            double here = carried;
            carried = 0;
            for (int demand = Math.Max(point * Step, row.Least); demand < (point + 1) * Step && demand <= row.Most; demand++)
            {
                double above = chances[demand] * (demand - (point * Step)) / Step;
                (here, carried) = (here + chances[demand] - above, carried + above);
            }

            chances[point] = here;
        }

        chances[point] = carried;
        row = row with { Step = Step, Least = least, Count = point - least + 1 };
    }

    private readonly record struct Row(int Step, int Least, int Count, int Most, double Mean, double Variance);
}
