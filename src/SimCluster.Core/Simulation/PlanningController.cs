using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>
/// Orders what the planner makes of a model. It keeps the model in a buffer of its own, until the episode ends or news comes.
/// </summary>
/// <param name="rules">The shelf's.</param>
/// <param name="source">Gives the model.</param>
/// <param name="calendar">Says when the shop is shut, which not every model knows.</param>
/// <param name="explores">Whether orders come from the model that explores, and not from the best estimate.</param>
internal sealed class PlanningController(ShelfRules rules, IHoldsModel source, ShopCalendar? calendar, bool explores)
    : IPlanningController
{
    private ModelBuffer? _buffer;
    private CdfTable? _model;
    private Planner? _planner;
    private OrderCurve? _curve;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Wanted(int episode, int period, Shelf shelf) =>
        rules.QuantityOf(PlannerOf(episode).Order(ModelOf(episode), period, shelf.View(stackalloc int[shelf.ViewLength])));

    public OrderCurve Price(int episode, int period, Shelf shelf) =>
        PlannerOf(episode).Price(ModelOf(episode), period, shelf.View(stackalloc int[shelf.ViewLength]), _curve ??= new());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CdfTable ModelOf(int episode) => _model ??= ModelFor(PlannerOf(episode), episode, explores, _buffer ??= ModelBuffer.Rent());

    /// <summary>The model for as many episodes as a planner looks at.</summary>
    public CdfTable ModelFor(Planner planner, int episode, bool explores, ModelBuffer buffer) =>
        Predict(new ModelRequest(episode, explores) { Episodes = planner.Costs.Periods / rules.Costs.Periods }, buffer);

    public void Notice(int period, Observation seen) => _model = source.Notice(period, seen) ? null : _model;

    public void EndEpisode()
    {
        _buffer?.Dispose();
        (_buffer, _model, _planner) = (null, null, null);
    }

    public FinalLevels LevelsFor(int episode)
    {
        using var buffer = ModelBuffer.Rent();
        int[] next = rules.LevelsUnder(Predict(new ModelRequest(episode, explores), buffer));
        return new FinalLevels(next, explores ? rules.LevelsUnder(Predict(new ModelRequest(episode, Explores: false), buffer)) : next);
    }

    /// <summary>The source's model, with no demand while the shop is shut.</summary>
    public CdfTable Predict(ModelRequest request, ModelBuffer buffer)
    {
        int periods = rules.Costs.Periods, shut = 0;
        int rows = calendar is null ? 0 : periods * Math.Max(rules.Terms.EpisodesInView(periods) + 1, request.Episodes);
        while (shut < rows && !IsShut(shut))
        {
            shut++;
        }

        if (shut == rows)
        {
            return source.Predict(request, buffer);
        }

        using var own = ModelBuffer.Rent();
        CdfTable open = source.Predict(request, own), model = buffer.Table(rows, open.MaxStock) with { IsForecast = open.IsForecast };
        for (int row = 0; row < rows; row++)
        {
            open.Row(row % open.Rows).CopyTo(model.Row(row));
            if (IsShut(row))
            {
                model.Row(row).Fill(1);
            }
        }

        return model;

        bool IsShut(int row) => calendar!(request.Episode + (row / periods), row % periods).IsShut;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Planner PlannerOf(int episode) => _planner ??= rules.PlannerFor(episode);
}
