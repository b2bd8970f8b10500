using System.Runtime.InteropServices;

namespace SimCluster.Runs;

/// <summary>
/// A run's curve points. A large sweep has millions, so they wait in <paramref name="store"/>, and one cell is read at a time.
/// </summary>
internal sealed class RunCurves(RunPlan plan, Stream store)
{
    private readonly List<(long Position, int Count)>[] _stretches = [.. plan.Cells.Select(_ => new List<(long, int)>(1))];
    private readonly int _learners = plan.LearnerNames.Count;
    private (int Cell, LearnerCurve[] Curves) _loaded = (-1, []);

    /// <summary>Each curve's points must come in order of episode.</summary>
    public void Add(IReadOnlyList<CurvePoint> points)
    {
        foreach (IGrouping<int, CurvePoint> inCell in points.GroupBy(point => point.Cell))
        {
            CurvePoint[] stretch = [.. inCell];
            _stretches[inCell.Key].Add((store.Seek(0, SeekOrigin.End), stretch.Length));
            store.Write(MemoryMarshal.AsBytes(stretch.AsSpan()));
        }
    }

    /// <summary>One curve for each learner, over a group or with none over the cell's whole fleet.</summary>
    public LearnerCurve[] Of(CellPlan cell, GroupPlan? group)
    {
        _loaded = _loaded.Cell == cell.Index ? _loaded : (cell.Index, Load(cell));
        int first = ((group?.Index ?? CurvePoint.WholeFleet) + 1) * _learners;
        return _loaded.Curves[first..(first + _learners)];
    }

    public CurvePoint[] PointsOf(CellPlan cell)
    {
        var points = new CurvePoint[_stretches[cell.Index].Sum(stretch => stretch.Count)];
        Span<CurvePoint> rest = points;
        foreach ((long position, int count) in _stretches[cell.Index])
        {
            store.Position = position;
            store.ReadExactly(MemoryMarshal.AsBytes(rest[..count]));
            rest = rest[count..];
        }

        return points;
    }

    private LearnerCurve[] Load(CellPlan cell)
    {
        CurvePoint[] points = PointsOf(cell);
        LearnerCurve[] curves = [.. Enumerable.Range(0, (cell.Groups.Count + 1) * _learners).Select(_ => new LearnerCurve(points))];
        for (int place = 0; place < points.Length; place++)
        {
            curves[((points[place].Group + 1) * _learners) + points[place].Learner].Add(place);
        }

        return curves;
    }
}

/// <summary>One learner's points in order of episode. It only refers to those of its cell.</summary>
internal sealed class LearnerCurve(IReadOnlyList<CurvePoint> all)
{
    private readonly List<int> _places = [];

    public int Count => _places.Count;

    public CurvePoint this[int index] => all[_places[index]];

    /// <summary>The slope of log regret against log episode over the run's second half: 1 is linear growth, and 0 is none.</summary>
    public double Slope
    {
        get
        {
            if (Count < 2)
            {
                return double.NaN;
            }

            CurvePoint last = this[Count - 1];
            int middle = Count - 2;
            while (middle > 0 && this[middle].Episode > last.Episode / 2)
            {
                middle--;
            }

            CurvePoint from = this[middle];
            return last.Headline.Mean == from.Headline.Mean ? 0
                : from.Headline.Mean <= 0 ? double.NaN
                : Math.Log(last.Headline.Mean / from.Headline.Mean) / Math.Log((double)last.Episode / from.Episode);
        }
    }

    public void Add(int place) => _places.Add(place);

    /// <summary>The same without the points up to an episode.</summary>
    public LearnerCurve After(int episode)
    {
        var rest = new LearnerCurve(all);
        rest._places.AddRange(_places.Where(place => all[place].Episode > episode));
        return rest;
    }

    /// <summary>A value from at most so many points: the first, the last, and more early ones than late, for log axes.</summary>
    public double[] Sample(int most, Func<CurvePoint, double> value)
    {
        var values = new double[Math.Min(most, Count)];
        for (int index = 0; index < values.Length; index++)
        {
            long skipped = (long)(Count - values.Length) * index * index / Math.Max(1, (values.Length - 1) * (values.Length - 1));
            values[index] = value(this[index + (int)skipped]);
        }

        return values;
    }
}
