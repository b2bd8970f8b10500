namespace SimCluster.Grains;

/// <summary>
/// A shard's tally of one tick. It is part of the checkpoint, so one may be written at any step of the tick, or after it.
/// </summary>
internal sealed class ShardTick(int from, int to, TickTally? open, byte[]? packed)
{
    public int To => to;

    /// <summary>The finished tally, or null while the tick is under way.</summary>
    public byte[]? Packed => packed;

    public static ShardTick Begin(RunPlan plan, CellPlan cell, int from, int to) =>
        new(from, to, new TickTally(plan.CurveEpisodes(cell, from, to).Length, cell.Learners.Count), null);

    public static ShardTick Load(BinaryReader reader)
    {
        (int from, int to, bool isDone) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadBoolean());
        if (!isDone)
        {
            return new(from, to, TickTally.Load(reader), null);
        }

        var done = new StoredBytes(reader.ReadBytes(reader.ReadInt32()), StoredBytes.FormatOf(reader));
        return new(from, to, null, done.Upgraded(TickTally.Load, (writer, tally) => tally.Save(writer)));
    }

    public bool Is(int otherFrom, int otherTo) => from == otherFrom && to == otherTo;

    public void Save(BinaryWriter writer)
    {
        writer.Write(from);
        writer.Write(to);
        writer.Write(packed is not null);
        if (packed is null)
        {
            open!.Save(writer);
        }
        else
        {
            writer.Write(packed.Length);
            writer.Write(packed);
        }
    }

    /// <summary>Plays the shard on to an episode within the tick, and adds up what it scores.</summary>
    public async Task Step(RunPlan plan, CellPlan cell, ShardMembers members, int stepTo)
    {
        TickTally tally = open!;
        int learners = cell.Learners.Count, firstPoint = plan.CurveEpisodes(cell, from, members.Episode).Length * learners;
        int[] curve = plan.CurveEpisodes(cell, members.Episode, stepTo);
        bool endsTick = stepTo == to;
        await members.Play(stepTo, endsTick && !curve.Contains(to) ? [.. curve, to] : curve, Add, endsTick);
        if (endsTick)
        {
            (packed, open) = (StoredBytes.Pack(tally.Save), null);
        }

        void Add(PlannedProductLocation member, ReadOnlySpan<Reading> readings)
        {
            for (int point = 0; point < curve.Length * learners; point++)
            {
                tally.Points[firstPoint + point].Add(member.Key, readings[point], member.Setup.Grid.Step, plan.Scoring.Exact);
            }

            if (endsTick)
            {
                tally.Sizes.Add(member.Key, 1);
                for (int learner = 0; learner < learners; learner++)
                {
                    Score score = readings[^(learners - learner)].Score;
                    tally.Standings[learner].Add(score, to, member.Setup.Grid.Step);
                    tally.Standings[learner].Add(readings[^(learners - learner)].Warehouse);
                    tally.Standings[learner].Rank(
                        member.Key.Product, member.Key.Location, cell.Index, Scoring.Read(plan.Scoring.Exact, score));
                }
            }
        }
    }
}
