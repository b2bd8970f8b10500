using System.Collections.Concurrent;
using SimCluster.Core.Forecasting;

namespace SimCluster.Core.Supply;

/// <summary>
/// Later costs take most of a plan's time, and barely move with the forecast. So they are worked out for a rounded forecast, and then
/// serve every shelf and episode that rounds to the same. They follow from the rounded one alone, so it does not matter who asks first.
/// </summary>
internal sealed class RoundedForecasts
{
    /// <summary>The mean and the ratio of variance to mean are rounded in logarithms, and each period as a share of the mean.</summary>
    private const double MeanStep = 0.02, RatioStep = 0.08, ShareStep = 0.25, LeastMean = 1e-4;

    /// <summary>Where ordering is free, no decision is on a knife's edge, so the first two are rounded to this many steps.</summary>
    private const int StepsIfFree = 3;

    private const int MostValuesKept = 8 << 20, ValuesOfEntry = 32;

    private static readonly ConcurrentDictionary<Question, (LaterCurves Curves, double MeanOfCover)> s_answers = [];
    private static int s_values;

    private readonly Decision _decision = new();
    private readonly LaterCosts _later;
    private readonly ModelBuffer _buffer = ModelBuffer.Rent();
    private (string? Codes, CdfTable Model) _last;
    private CdfTable _rounded;
    private Planner? _planner;

    /// <summary>A character for the mean, one for the ratio, and one for each period.</summary>
    private string _codes = "";

    public RoundedForecasts() => _later = new LaterCosts(_decision);

    public LaterCurves For(Planner planner, Decision real, int lastExpiry)
    {
        if (!real.Demand.Model.IsSameAs(_rounded) || planner != _planner)
        {
            (_rounded, _planner, _codes) = (real.Demand.Model, planner, CodesOf(real));
        }

        var question = new Question(planner, _codes, real.Period, planner.Terms.ShelfLife is null ? 0 : lastExpiry);
        if (!s_answers.TryGetValue(question, out (LaterCurves Curves, double MeanOfCover) answer))
        {
            answer = Solve(question);
            if (Interlocked.Add(ref s_values, (2 * answer.Curves.AfterOrder.Count) + ValuesOfEntry) > MostValuesKept)
            {
                s_answers.Clear();
                s_values = 0;
            }

            s_answers[question] = answer;
        }

        // What the order's own cover will leave is known better than the rounding has it.
        return answer.Curves with { Shift = answer.MeanOfCover - real.Demand.Over(real.LeadTime, real.Cover).Mean };
    }

    /// <summary>Whole episodes before the delivery only blur its stock, so they are left out, and the later ones stand for them.</summary>
    private static string CodesOf(Decision real)
    {
        (DemandAhead demand, int periods, int all) = (real.Demand, real.Costs.Periods, real.Demand.Model.Rows);
        int skipped = Math.Min(real.Terms.LeadTime / periods, Math.Max((all / periods) - 1, 0)) * periods;
        int rows = all - skipped, first = all - (real.Period % all) + skipped;
        (double total, double variance, _) = demand.Over(first, rows);
        double mean = Math.Max(total / rows, LeastMean);
        Span<char> codes = rows <= 256 ? stackalloc char[2 + rows] : new char[2 + rows];
        int steps = real.Terms.OrderCost > 0 ? 1 : StepsIfFree;
        codes[0] = (char)(steps * Math.Round(Math.Log(mean / LeastMean) / MeanStep / steps));
        codes[1] = (char)(steps * Math.Round(Math.Log(Math.Max(variance / rows / mean, 1)) / RatioStep / steps));
        for (int row = 0; row < rows; row++)
        {
            // A period that is much like the same one an episode earlier must not round the other way.
            double share = demand.Over(first + row, 1).Mean / mean / ShareStep;
            char earlier = row >= periods ? codes[2 + ((skipped + row - periods) % rows)] : char.MaxValue;
            codes[2 + ((skipped + row) % rows)] = Math.Abs(share - earlier) < 0.75 ? earlier : (char)Math.Round(share);
        }

        return new string(codes);
    }

    private static CdfTable ModelOf(string codes, ModelBuffer buffer)
    {
        (double mean, double ratio) = (LeastMean * Math.Exp(codes[0] * MeanStep), Math.Exp(codes[1] * RatioStep));
        double perCode = mean * (codes.Length - 2) / Math.Max(codes[2..].Sum(code => code), 1);
        double[] means = [.. codes[2..].Select(code => Math.Max(code * perCode, 1e-9))];
        double spread = Math.Max((ratio - 1) * means.Sum() / means.Sum(each => each * each), 1e-3);
        var largest = new NegativeBinomial(means.Max(), spread);
        CdfTable model = buffer.Table(means.Length, (int)(largest.Mean + (8 * Math.Sqrt(largest.Variance)) + 4));
        for (int row = 0; row < means.Length; row++)
        {
            new NegativeBinomial(means[row], spread).WriteCdf(model.Row(row), enough: 1 - 1e-5);
        }

        return model;
    }

    private (LaterCurves, double) Solve(Question question)
    {
        _last = _last.Codes == question.Codes ? _last : (question.Codes, ModelOf(question.Codes, _buffer));
        question.Planner.Start(_decision, _last.Model, question.Period);
        LaterCurves curves = _later.Solve(question.LastExpiry);
        return (
            new LaterCurves(curves.AfterOrder.ToArray(), curves.AfterNoOrder.ToArray(), curves.Step),
            _decision.Demand.Over(_decision.LeadTime, _decision.Cover).Mean);
    }

    private readonly record struct Question(Planner Planner, string Codes, int Period, int LastExpiry);
}
