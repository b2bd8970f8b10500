namespace SimCluster.Runs;

/// <summary>A run's curve points, sorted into one curve for each cell, group and learner.</summary>
internal sealed class RunCurves
{
    private readonly LearnerCurve[][] _byCell;
    private readonly int _learners;

    public RunCurves(RunPlan plan, IReadOnlyList<CurvePoint> points)
    {
        _learners = plan.LearnerNames.Count;
        _byCell = [.. plan.Cells.Select(cell => Empty((cell.Groups.Count + 1) * _learners))];
        for (int place = 0; place < points.Count; place++)
        {
            CurvePoint point = points[place];
            _byCell[point.Cell][((point.Group + 1) * _learners) + point.Learner].Add(place);
        }

        LearnerCurve[] Empty(int count) => [.. Enumerable.Range(0, count).Select(_ => new LearnerCurve(points))];
    }

    /// <summary>One curve for each learner, over a group or with none over the cell's whole fleet.</summary>
    public LearnerCurve[] Of(CellPlan cell, GroupPlan? group)
    {
        int first = ((group?.Index ?? CurvePoint.WholeFleet) + 1) * _learners;
        return _byCell[cell.Index][first..(first + _learners)];
    }
}

/// <summary>One learner's points in order of episode. It only refers to them, since a large sweep has millions.</summary>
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
