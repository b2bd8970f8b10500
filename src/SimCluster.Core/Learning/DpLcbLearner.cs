using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core.Learning;

/// <summary>
/// The paper's Algorithm 2: solves the highest lower bound on the CDF seen so far, so its levels fall toward the optimum from above.
/// It holds the largest stock until the radius has shrunk under the critical ratio, which takes 70 to 100 records per estimate.
/// </summary>
internal sealed class DpLcbLearner(LearnerSettings settings, LearningTask task) : ILearner, IKeepsCensoredHistory
{
    private readonly InventoryCosts _costs = task.Costs;
    private readonly Radius _radius = Radius.Online(settings, task.MaxStock, task.Periods, task.Episodes);
    private readonly CdfTable _model = new(task.RowsFor(settings.Estimator), task.MaxStock);

    // True at first, because even the empty model lowers a level where lost sales cost nothing.
    private bool _levelsMayFall = true;
    private bool _leftoversMatter;

    public Policy Policy { get; } = new(task.Periods, task.MaxStock);

    public CensoredHistory History { get; } = new(task.RowsFor(settings.Estimator), task.MaxStock);

    private static int Lanes => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(ReadOnlySpan<Observation> episode)
    {
        History.Add(episode);
        Raise(_model.Rows == 1 ? [Envelope(episode)] : episode);
    }

    public bool Replan()
    {
        bool changed = _levelsMayFall && Policy.SetLevels(SlopeSolver.Solve(_model, _costs, out _leftoversMatter));
        _levelsMayFall = false;
        return changed;
    }

    public void Save(BinaryWriter writer)
    {
        History.Save(writer);
        _model.SaveSteps(writer);
    }

    public void Load(BinaryReader reader)
    {
        History.Load(reader);
        _model.LoadSteps(reader);
    }

    /// <summary>The most stock and the least sales of any record.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Observation Envelope(ReadOnlySpan<Observation> episode)
    {
        int leastSales = int.MaxValue, mostStock = 0;
        foreach ((int stock, int sales) in episode)
        {
            (leastSales, mostStock) = (Math.Min(leastSales, sales < 0 ? leastSales : sales), Math.Max(mostStock, stock));
        }

        return new Observation(mostStock, Math.Min(leastSales, mostStock));
    }

    /// <summary>
    /// A bound can rise only at the levels from sales up to stock, where a record shows demand to be no higher. A vector may reach past
    /// them, which is harmless: its bounds hold there too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Raise(ReadOnlySpan<Observation> byRow)
    {
        (CensoredHistory history, Radius radius, int maxStock) = (History, _radius, _model.MaxStock);
        ref double model = ref _model.Values[0];

        // If leftovers can exceed a later level, any rise in a bound may move a level.
        (double lowest, double highest) = _leftoversMatter ? (0, 1) : _costs.CriticalRatios;
        Vector<double> lowestRatio = new(lowest), highestRatio = new(highest);
        Vector<long> matters = Vector<long>.Zero;
        for (int row = 0; row < byRow.Length; row++)
        {
            int rowStart = row * maxStock, last = rowStart + Math.Min(byRow[row].Stock, maxStock) - 1;
            for (int index = rowStart + Math.Max(byRow[row].Sales, 0); index <= last; index += Lanes)
            {
                Vector<double> before = Vector.LoadUnsafe(ref model, (uint)index);
                Vector<double> bound = FilteredEstimate.LowerBoundsAt(history, radius, index);
                Vector.MaxNative(bound, before).StoreUnsafe(ref model, (uint)index);

                // Otherwise a level moves only if a bound rises from zero, which moves the least demand, or passes a critical ratio.
                Vector<double> mattersAbove = Vector.ConditionalSelect(
                    Vector.LessThan(before, highestRatio), Vector.MaxNative(before, lowestRatio), Vector<double>.One);
                Vector<double> wasZero = Vector.Equals<double>(before, Vector<double>.Zero);
                matters |= Vector.GreaterThan(bound, Vector.AndNot(mattersAbove, wasZero));

                // With lumpy demand, a run of levels may always have had the same counts. The solver needs only the first of such a run.
                if (index + Lanes > last || history.HasSameCounts(index, last))
                {
                    break;
                }
            }
        }

        _levelsMayFall |= matters != Vector<long>.Zero;
    }
}
