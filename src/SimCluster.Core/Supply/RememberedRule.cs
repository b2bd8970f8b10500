using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>Keeps the latest answers of a rule that never changes, because a shelf soon returns to states that it has been in.</summary>
internal sealed class RememberedRule(IOrderRule rule) : IOrderRule
{
    private const int SlotBits = 13, PeriodBits = 10;

    private static long s_lastNumber;

    /// <summary>One table for all rules, so that its size does not grow with the fleet.</summary>
    [ThreadStatic]
    private static Answer[]? t_answers;

    private readonly long _number = Interlocked.Increment(ref s_lastNumber);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Order(int period, ShelfView shelf)
    {
        int bits = Math.Min((64 - PeriodBits) / (shelf.ByAge.Length + shelf.Due.Length), 30), everyBit = 0;
        ulong state = Append(Append((ulong)period, shelf.ByAge, bits, ref everyBit), shelf.Due, bits, ref everyBit);
        if (everyBit >> bits != 0)
        {
            return rule.Order(period, shelf);
        }

        ulong slot = ((state + ((ulong)_number << 40)) * 0x9E3779B97F4A7C15) >> (64 - SlotBits);
        ref Answer answer = ref (t_answers ??= new Answer[1 << SlotBits])[slot];
        if (answer.Rule != _number || answer.State != state)
        {
            answer = new Answer(_number, state, rule.Order(period, shelf));
        }

        return answer.Order;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Append(ulong state, ReadOnlySpan<int> quantities, int bits, ref int everyBit)
    {
        foreach (int quantity in quantities)
        {
            (state, everyBit) = ((state << bits) | (uint)quantity, everyBit | quantity);
        }

        return state;
    }

    private readonly record struct Answer(long Rule, ulong State, int Order);
}
