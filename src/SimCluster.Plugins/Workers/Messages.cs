using System.Text.Json.Serialization;

namespace SimCluster.Plugins;

/// <summary>A worker's first frame.</summary>
internal sealed record Introduction(int Protocol, string Name, string Version, IReadOnlyList<string> Methods)
{
    /// <summary>Those of an environment's observation that its act reads.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    [JsonIgnore]
    public bool PlacesOrders => Methods.Contains(Call.Order) || Methods.Contains(Call.Act);

    public void RequireDecisions(string learner, bool hasSupply)
    {
        if (!(hasSupply && PlacesOrders) && !Methods.Contains(Call.Levels))
        {
            throw new LearnerFailedException($"The learner {Wording.Quote(learner)} " + (PlacesOrders
                ? $"defines only {(Methods.Contains(Call.Act) ? Call.Act : Call.Order)}, which needs a scenario with supply. "
                    + "Define levels too, or add supply: {lead_time: 1}."
                : "defines neither levels nor order. Define one of them, and check its spelling."));
        }
    }
}

/// <summary>Calls that the worker makes in order on one batch's learner. Their arrays follow each other in the body.</summary>
internal sealed record Request(int Batch, IReadOnlyList<Call> Calls);

internal sealed record Call(string Method, int? Episode = null, int? Period = null, int? Ahead = null, int? LeadTime = null)
{
    public const string Start = "start", Load = "load", Save = "save", End = "end", Act = "act";
    public const string Observe = "observe", Announce = "announce", Calendar = "calendar", Levels = "levels", Order = "order";
    public const string Ship = "ship", Restock = "restock";

    public BatchTask? Task { get; init; }

    /// <summary>The texts that a calendar's arrays point into, or the names of an observation's columns.</summary>
    public IReadOnlyList<string>? Names { get; init; }
}

/// <summary>The body beside it is the last call's answer.</summary>
/// <param name="Seconds">The time in the user's methods.</param>
/// <param name="CpuSeconds">What the worker's process has used since it started.</param>
/// <param name="Error">Set if a call failed.</param>
/// <param name="Traceback">Where in the user's code it did.</param>
/// <param name="Call">Which of the request's calls that was.</param>
internal sealed record Reply(double Seconds = 0, double CpuSeconds = 0, string? Error = null, string? Traceback = null, int Call = 0);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectRequiredConstructorParameters = true, RespectNullableAnnotations = true)]
[JsonSerializable(typeof(Introduction))]
[JsonSerializable(typeof(Request))]
[JsonSerializable(typeof(Reply))]
internal sealed partial class ProtocolJson : JsonSerializerContext;
