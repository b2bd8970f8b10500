namespace SimCluster.Experiments;

/// <summary>What it means when a claim meets its rule.</summary>
internal enum ClaimKind
{
    /// <summary>The paper reports it from an experiment, so seeing it again reproduces it.</summary>
    Observation,

    /// <summary>The paper proves it for the worst case. One example can agree with it, but cannot confirm it.</summary>
    Bound,

    /// <summary>It only checks our own code, or repeats another claim, so it is left out of the count.</summary>
    SelfCheck,

    /// <summary>It is about something that we added, so it says nothing of the paper and is counted apart.</summary>
    Extension,
}

/// <summary>Something that the paper says, and what came of checking it.</summary>
/// <param name="Source">Where the paper says it.</param>
/// <param name="Statement">What it says, in our words.</param>
/// <param name="Check">The rule that decides it. The paper gives no tolerances, so those are ours.</param>
/// <param name="Measured">The figures that the rule was applied to.</param>
/// <param name="Held">Whether those figures met the rule.</param>
/// <param name="Kind">What it means if they did.</param>
internal sealed record Claim(
    string Source, string Statement, string Check, string Measured, bool Held, ClaimKind Kind = ClaimKind.Observation)
{
    public const string Reproduced = "reproduced", Consistent = "consistent with a bound", NotReproduced = "not reproduced";

    /// <summary>Each part under a name. Run together, a claim and a result that goes against it would read as a contradiction.</summary>
    public (string Name, string Text)[] Parts => [("The claim:", Statement), ("Our rule for it:", Check), ("What we measured:", Measured)];

    public string Verdict => Kind switch
    {
        ClaimKind.SelfCheck => Held ? "self-check passed" : "self-check failed",
        ClaimKind.Extension => Held ? "ours: held" : "ours: did not hold",
        ClaimKind.Bound => Held ? Consistent : NotReproduced,
        _ => Held ? Reproduced : NotReproduced,
    };
}
