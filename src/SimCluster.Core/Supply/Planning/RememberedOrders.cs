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
    private static Answer[]? t_answers;

    private readonly long _rule = Interlocked.Increment(ref s_rules);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Order(int period, ShelfView shelf)
    {
        int bits = Math.Min(64 / (shelf.ByAge.Length + shelf.Open.Length), 31);
        ulong state = 0;
        if (!TryPack(shelf.ByAge, bits, ref state) || !TryPack(shelf.Open, bits, ref state))
        {
            return planner.Order(model, period, shelf);
        }

        ulong hash = ((state * 0x9E3779B97F4A7C15) + (ulong)((_rule << 9) + period)) * 0xD1B54A32D192ED03;
        ref Answer answer = ref (t_answers ??= new Answer[1 << TableBits])[hash >> (64 - TableBits)];
        if (answer.Rule != _rule || answer.State != state || answer.Period != period)
        {
            answer = new Answer(_rule, state, period, planner.Order(model, period, shelf));
        }

        return answer.Order;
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

    private readonly record struct Answer(long Rule, ulong State, int Period, int Order);
}
