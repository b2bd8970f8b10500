namespace SimCluster.Grains;

[GrainType(TypeName), BesideCaller]
internal sealed class DemandGeneratorGrain : Grain, IDemandGeneratorGrain
{
    public const string TypeName = "demand-generator";

    public Task Draw(Local<DemandOrder> order)
    {
        (ArraySegment<PlannedProductLocation> members, int firstEpisode, int valuesEach, double[] buffer) = order.Value;
        try
        {
            for (int member = 0; member < members.Count; member++)
            {
                members[member].Setup.DrawDemand(members[member].Random, firstEpisode, buffer.AsSpan(member * valuesEach, valuesEach));
            }

            return Task.CompletedTask;
        }
        catch (Exception fault)
        {
            throw RunFailedException.From(fault);
        }
    }

    public Task Release()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }
}
