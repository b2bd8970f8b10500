using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>
/// The planner for one model. A shelf keeps meeting the same few states, so each thread remembers recent answers in one small table for
/// all such rules. A rule therefore costs no memory of its own.
/// </summary>
internal sealed class RememberedOrders(Planner planner, CdfTable model) : IOrderRule
{
    private const int TableBits = 13;

    private static long s_rules;

    [ThreadStatic]
    private static Answer<int>[]? t_answers;

    [ThreadStatic]
    private static Answer<OrderCurve>[]? t_curves;

    private readonly long _rule = Interlocked.Increment(ref s_rules);

    public CdfTable Model => model;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Order(int period, ShelfView shelf)
    {
        if (QuestionOf(period, shelf) is not { } question)
        {
            return planner.Order(model, period, shelf);
        }

        ref Answer<int> answer = ref (t_answers ??= new Answer<int>[1 << TableBits])[question.Slot];
        return (answer.Question == question ? answer : answer = new(question, planner.Order(model, period, shelf))).Value;
    }

    /// <inheritdoc cref="Planner.Price(CdfTable, int, ShelfView, OrderCurve)"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public OrderCurve Price(int period, ShelfView shelf)
    {
        if (QuestionOf(period, shelf) is not { } question)
        {
            return planner.Price(model, period, shelf, new());
        }

        ref Answer<OrderCurve> answer = ref (t_curves ??= new Answer<OrderCurve>[1 << TableBits])[question.Slot];
        return (answer.Question == question ? answer : answer = new(question, planner.Price(model, period, shelf, new()))).Value;
    }

    /// <summary>Null if the shelf holds too much to be remembered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Question? QuestionOf(int period, ShelfView shelf)
    {
        int bits = Math.Min(64 / (shelf.ByAge.Length + shelf.Open.Length), 31);
        ulong state = 0;
        return TryPack(shelf.ByAge, bits, ref state) && TryPack(shelf.Open, bits, ref state) ? new((_rule << 10) + period, state) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryPack(ReadOnlySpan<int> quantities, int bits, ref ulong state)
    {
        int all = 0;
        foreach (int quantity in quantities)
        {
            (state, all) = ((state << bits) | (uint)quantity, all | quantity);
        }

        return all >> bits == 0;
    }

    private readonly record struct Question(long RuleAndPeriod, ulong State)
    {
        public int Slot => (int)((((State * 0x9E3779B97F4A7C15) + (ulong)RuleAndPeriod) * 0xD1B54A32D192ED03) >> (64 - TableBits));
    }

    private readonly record struct Answer<T>(Question Question, T Value);
}
